package gmp.agent.advice;

import gmp.agent.base.Log;
import gmp.agent.bytecode.buddy.Feature;
import gmp.agent.bytecode.rewrite.AppTransformer;
import gmp.agent.jdk.ExitHooks;
import gmp.agent.options.Options;
import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.List;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.matcher.ElementMatcher;
import org.jspecify.annotations.Nullable;

/** An option that names methods as {@code CLASS#METHOD}, each of which is to be wrapped. */
abstract class NamedMethods implements Feature, Rule {
  private final OffLimits offLimits = new OffLimits();

  /** Filled before any class is offered. */
  private final List<MethodPattern> patterns = new ArrayList<>();

  private final String subject;

  /** The subject names the option in a warning. */
  NamedMethods(String subject) {
    this.subject = subject;
  }

  /** The patterns to follow, each once. */
  abstract List<MethodPattern> patternsIn(Options options);

  @Override
  public void install(Options options, Instrumentation instrumentation) {
    patterns.addAll(patternsIn(options));
    if (patterns.isEmpty()) {
      return;
    }
    Weaver.install(this, instrumentation);
    ExitHooks.add(() -> patterns.forEach(MethodPattern::reportIfUnused));
  }

  @Override
  public boolean covers(@Nullable ClassLoader loader, String className) {
    boolean covered = false;
    for (MethodPattern pattern : patterns) {
      if (pattern.glob.matchesClass(className)) {
        covered = !offLimits.includes(className);
        if (covered) {
          pattern.foundClass(className);
        } else {
          pattern.foundOffLimits(className);
        }
      }
    }
    return covered;
  }

  @Override
  public boolean mayChange(String className, String methodName) {
    for (MethodPattern pattern : patterns) {
      if (pattern.matches(className, methodName)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public ElementMatcher<? super MethodDescription> methods() {
    return this::wraps;
  }

  private boolean wraps(MethodDescription method) {
    String className = method.getDeclaringType().asErasure().getName();
    String name = method.getInternalName();
    // A native method that the rewriter has renamed is matched through its wrapper.
    if (!method.isMethod() || name.startsWith(AppTransformer.NATIVE_PREFIX)) {
      return false;
    }
    boolean wraps = false;
    for (MethodPattern pattern : patterns) {
      if (!pattern.matches(className, name)) {
        continue;
      }
      if (method.isAbstract()) {
        pattern.foundAbstract(className + "#" + name);
      } else if (method.isNative()) {
        pattern.foundNative(className + "#" + name);
      } else {
        pattern.foundMethod(className + "#" + name);
        wraps = true;
      }
    }
    return wraps;
  }

  @Override
  public boolean changesLoadedClasses() {
    return true;
  }

  @Override
  public void failed(String className, Throwable why) {
    Log.warn(subject + " skips " + className + ", which cannot be changed: " + why);
  }
}
