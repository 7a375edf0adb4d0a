package gmp.bench.workload;

import java.util.concurrent.ThreadFactory;

/** Starts threads of the kind under test: {@code new Thread}, or virtual threads. */
public final class Threads {
  /** The system property that selects virtual threads. */
  public static final String VIRTUAL_PROPERTY = "bench.virtual";

  static final boolean VIRTUAL = Boolean.getBoolean(VIRTUAL_PROPERTY);
  private static final ThreadFactory FACTORY = VIRTUAL ? virtualFactory() : Thread::new;

  private Threads() {}

  /** A thread's work. If it throws, the process ends with status 1. */
  interface Body {
    void run() throws Exception;
  }

  static Thread start(Body body) {
    Thread thread = FACTORY.newThread(orHalt(body));
    thread.start();
    return thread;
  }

  static Thread start(String name, Body body) {
    Thread thread = FACTORY.newThread(orHalt(body));
    thread.setName(name);
    thread.start();
    return thread;
  }

  static Runnable orHalt(Body body) {
    return () -> {
      try {
        body.run();
      } catch (Throwable failure) {
        failure.printStackTrace();
        Runtime.getRuntime().halt(1);
      }
    };
  }

  static void joinAll(Thread[] threads) throws InterruptedException {
    for (Thread thread : threads) {
      thread.join();
    }
  }

  /** By reflection, because the module compiles for Java 17. */
  private static ThreadFactory virtualFactory() {
    try {
      Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
      return (ThreadFactory)
          Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("virtual threads need JDK 21", e);
    }
  }
}
