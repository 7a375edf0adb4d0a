package gmp.agent.advice;

/** The classes in which no method may enter or leave the scheduler. */
final class OffLimits {
  private static final String[] AGENTS = {"gmp.agent.", "gmp.runtime.", "gmp.shaded."};

  /** Names that begin with one of these, unless they also begin with one of {@link #EXCEPTIONS}. */
  private static final String[] PREFIXES = {
    // The scheduler and its hooks are made of these, so a hook in one would call itself.
    "java.lang.",
    "java.util.",
    "java.security.AccessControl",
    "java.nio.charset.",
    "jdk.internal.",
    "sun.invoke.",
    "sun.misc.",
    "sun.nio.cs.",
    "sun.reflect.",
    // These run beneath gmp's own hooks, or its transformers and diagnostics.
    "sun.nio.ch.",
    "sun.instrument.",
    "sun.management.",
    "com.sun.management.",
    "jdk.jfr.",
    "jdk.vm.ci.",
    "jdk.graal.",
    // ScopedMemoryAccess calls these. The JVM looks only a few frames deep for such an access when
    // another thread closes the memory, so a thread that waited in a hook could read freed memory.
    "java.nio.Bits",
    "java.nio.Buffer",
    "java.nio.MappedMemoryUtils",
    "jdk.incubator."
  };

  private static final String[] EXCEPTIONS = {
    "java.util.jar.", "java.util.logging.", "java.util.prefs.", "java.util.zip.", "sun.nio.ch.File"
  };

  /** The Vector API of JDK 17 reads buffers from inside ScopedMemoryAccess. */
  private final boolean buffersToo =
      ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();

  /** Takes a name that is written with dots. */
  boolean includes(String className) {
    return isAgents(className)
        || isDirectlyIn("gmp.", className)
        || (buffersToo && isDirectlyIn("java.nio.", className))
        || (beginsWithAny(className, PREFIXES) && !beginsWithAny(className, EXCEPTIONS));
  }

  /** Whether a class is one of the agent's own, which no feature may change. */
  static boolean isAgents(String className) {
    return beginsWithAny(className, AGENTS);
  }

  private static boolean isDirectlyIn(String packagePrefix, String className) {
    return className.startsWith(packagePrefix)
        && className.indexOf('.', packagePrefix.length()) < 0;
  }

  private static boolean beginsWithAny(String className, String[] prefixes) {
    for (String prefix : prefixes) {
      if (className.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }
}
