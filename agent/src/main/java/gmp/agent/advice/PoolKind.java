package gmp.agent.advice;

import org.jspecify.annotations.Nullable;

/** The pools that {@code widen} knows. Tomcat's and Jetty's are also known in a shaded copy. */
enum PoolKind {
  /** The JDK's {@code ThreadPoolExecutor}, and Tomcat's, which has the same members. */
  EXECUTOR,

  /** Jetty's {@code QueuedThreadPool}. */
  JETTY;

  private static final String JDKS = "java.util.concurrent.ThreadPoolExecutor";

  /** The kind of the class with this name, not counting its superclasses. */
  static @Nullable PoolKind named(String className) {
    if (className.equals(JDKS) || className.endsWith(".tomcat.util.threads.ThreadPoolExecutor")) {
      return EXECUTOR;
    }
    return className.endsWith(".util.thread.QueuedThreadPool") ? JETTY : null;
  }

  /** The highest superclass that has a kind: an old Tomcat's executor extends the JDK's. */
  static Class<?> baseOf(Object pool) {
    Class<?> base = pool.getClass();
    for (Class<?> type = base; type != null; type = type.getSuperclass()) {
      if (named(type.getName()) != null) {
        base = type;
      }
    }
    return base;
  }
}
