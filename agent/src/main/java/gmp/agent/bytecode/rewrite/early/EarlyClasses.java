package gmp.agent.bytecode.rewrite.early;

import gmp.agent.base.Log;
import gmp.agent.bytecode.rewrite.AppTransformer;
import gmp.agent.jdk.Internals;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.List;
import java.util.function.BiConsumer;

/** Passes the program's classes that were loaded before gmp started through the rewriter. */
public final class EarlyClasses {
  private EarlyClasses() {}

  /**
   * Call it once the transformer is registered, and before the program starts.
   *
   * @param needsWrappers whether only a wrapper keeps a native method's caller on its OS thread
   */
  public static void rewrite(
      List<Class<?>> types,
      AppTransformer transformer,
      boolean needsWrappers,
      Instrumentation instrumentation) {
    retransform(
        types,
        new BiConsumer<String, Throwable>() { // A lambda would be slow to link this early.
          @Override
          public void accept(String className, Throwable why) {
            transformer.skip(className, why);
          }
        },
        instrumentation);
    String bare = transformer.unwrappable();
    if (bare != null && needsWrappers && usesCache()) {
      Log.warn(
          "the AOT cache holds classes with native methods, such as "
              + bare
              + ", and native=lock does not cover them; train it with gmp's flag");
    }
  }

  /** Without one, the early classes are another agent's, and the user can do nothing about them. */
  private static boolean usesCache() {
    for (String argument : Internals.jvmArguments()) {
      if (argument.startsWith("-XX:AOTCache=") || argument.startsWith("-XX:SharedArchiveFile=")) {
        return true;
      }
    }
    return false;
  }

  /**
   * The JVM takes all or none, and each call stops the world. So a refused list is halved.
   *
   * @param refused is given the name of each class that the JVM will not take, and why
   */
  public static void retransform(
      List<Class<?>> types,
      BiConsumer<String, Throwable> refused,
      Instrumentation instrumentation) {
    try {
      instrumentation.retransformClasses(types.toArray(new Class<?>[0]));
    } catch (UnmodifiableClassException | RuntimeException | LinkageError | InternalError e) {
      if (types.size() == 1) {
        refused.accept(types.get(0).getName(), e);
      } else {
        int half = types.size() / 2;
        retransform(types.subList(0, half), refused, instrumentation);
        retransform(types.subList(half, types.size()), refused, instrumentation);
      }
    }
  }
}
