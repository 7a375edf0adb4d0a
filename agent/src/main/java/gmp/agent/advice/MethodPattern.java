package gmp.agent.advice;

import gmp.agent.base.Log;
import gmp.agent.options.MethodGlob;
import org.jspecify.annotations.Nullable;

/**
 * One pattern of an option that names methods, and what the user is told about it. Threads that
 * load classes race to write its fields, which at worst repeats a line.
 */
final class MethodPattern {
  final MethodGlob glob;
  private final String option;

  private volatile boolean used;
  private volatile boolean warned;
  private volatile @Nullable String someClass;
  private volatile @Nullable String someSkip;
  private volatile @Nullable String someOffLimits;

  MethodPattern(String option, MethodGlob glob) {
    this.option = option;
    this.glob = glob;
  }

  boolean matches(String className, String methodName) {
    return glob.matchesMethod(methodName) && glob.matchesClass(className);
  }

  void foundClass(String className) {
    someClass = className;
  }

  void foundMethod(String method) {
    used = true;
    Log.detail(option + "=" + glob + " matches " + method);
  }

  /** An interface's method beside its implementations is no cause for a warning. */
  void foundAbstract(String method) {
    someSkip = method + " is abstract; name the class that implements it";
  }

  void foundNative(String method) {
    someSkip = method + " is native; name a method that calls it";
    skip("native methods, such as " + method);
  }

  void foundOffLimits(String className) {
    someOffLimits = className;
    skip("the classes of gmp and of the JDK's core, such as " + className);
  }

  /** A wide pattern skips hundreds, so only the first is a warning. */
  private void skip(String what) {
    String line = option + "=" + glob + " skips " + what;
    if (warned) {
      Log.detail(line);
    } else {
      warned = true;
      Log.warn(line);
    }
  }

  void reportIfUnused() {
    if (!used) {
      Log.warn(option + "=" + glob + " matched nothing: " + whyUnused());
    }
  }

  private String whyUnused() {
    String skip = someSkip;
    if (skip != null) {
      return skip;
    }
    if (someClass != null) {
      return someClass + " declares no such method; for an inherited one, name the superclass";
    }
    return someOffLimits != null
        ? someOffLimits + " is part of gmp or of the JDK's core; name a method that calls it"
        : "the program loaded no such class; a class's name includes its package";
  }
}
