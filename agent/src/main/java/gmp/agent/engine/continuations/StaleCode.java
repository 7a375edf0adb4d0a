package gmp.agent.engine.continuations;

import gmp.agent.jdk.Internals;
import gmp.agent.jdk.Reflection;
import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds compiled code that must go when {@code Thread.currentThread} is replaced. The JIT expands
 * the old method in place and records no dependency on it, so only retransforming the caller's
 * class discards such code.
 */
final class StaleCode {
  /** The JDK's callers that start-up alone might make hot. */
  private static final String[] EARLY_CALLERS = {
    "java.lang.ThreadLocal",
    "java.util.concurrent.locks.ReentrantLock$Sync",
    "java.util.concurrent.locks.ReentrantLock$NonfairSync"
  };

  private StaleCode() {}

  static List<Class<?>> find(Instrumentation instrumentation) {
    Class<?>[] loaded = instrumentation.getAllLoadedClasses();
    boolean searchAll = compilesEarly() || otherCodeHasRun(loaded);
    List<String> early = List.of(EARLY_CALLERS);
    List<Class<?>> callers = new ArrayList<>();
    for (Class<?> type : loaded) {
      boolean calls =
          searchAll
              ? instrumentation.isModifiableClass(type)
                  && Reflection.mentions(type, "currentThread")
              : early.contains(type.getName());
      if (calls) {
        callers.add(type);
      }
    }
    return callers;
  }

  private static boolean compilesEarly() {
    for (String argument : Internals.jvmArguments()) {
      if (argument.equals("-Xcomp")
          || argument.contains("Threshold")
          || argument.startsWith("-XX:AOT")) {
        return true;
      }
    }
    return false;
  }

  /** An earlier agent, or a custom system class loader. */
  private static boolean otherCodeHasRun(Class<?>[] loaded) {
    for (Class<?> type : loaded) {
      if (!type.getModule().isNamed() && !type.isArray() && !type.getName().startsWith("gmp.")) {
        return true;
      }
    }
    return false;
  }
}
