package gmp.exploring.programs;

import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadFactory;

/** A group of small programs. Each is a public method that takes no arguments. */
public abstract class Scenario {
  /** Code that may throw. */
  interface Body {
    void run() throws Exception;
  }

  /** Whether to run the twin that has no fault. */
  boolean fixed;

  ThreadFactory threads = Thread::new;

  /** Takes {@code Class.method}, then {@code faulty} or {@code fixed}, then the kind of thread. */
  public static void main(String[] args) throws Throwable {
    String[] name = args[0].split("\\.", 2);
    Class<?> type = Class.forName(Scenario.class.getPackageName() + "." + name[0]);
    Scenario scenario = (Scenario) type.getConstructor().newInstance();
    scenario.fixed = args.length > 1 && args[1].equals("fixed");
    if (args.length > 2 && args[2].equals("virtual")) {
      Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
      scenario.threads =
          (ThreadFactory)
              Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
    }
    try {
      type.getMethod(name[1]).invoke(scenario);
    } catch (InvocationTargetException e) {
      throw e.getCause();
    }
  }

  final Thread start(Body body) {
    Thread thread =
        threads.newThread(
            () -> {
              try {
                body.run();
              } catch (RuntimeException e) {
                throw e;
              } catch (Exception e) {
                throw new IllegalStateException(e);
              }
            });
    thread.start();
    return thread;
  }

  /** Runs each body in a thread of its own, and waits for all. */
  final void together(Body... bodies) throws InterruptedException {
    List<Thread> started = new ArrayList<>();
    for (Body body : bodies) {
      started.add(start(body));
    }
    for (Thread thread : started) {
      thread.join();
    }
  }

  /** Runs {@code body}, under a monitor only in the fixed twin. */
  final void guardedIfFixed(Body body) throws Exception {
    if (fixed) {
      synchronized (this) {
        body.run();
      }
    } else {
      body.run();
    }
  }

  static void check(boolean holds, String otherwise) {
    if (!holds) {
      throw new AssertionError(otherwise);
    }
  }
}
