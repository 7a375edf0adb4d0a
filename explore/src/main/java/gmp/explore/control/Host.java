package gmp.explore.control;

import static gmp.explore.jdk.Internals.U;

import gmp.explore.jdk.Baton;
import gmp.explore.jdk.Internals;
import gmp.explore.jdk.Threads;

/**
 * Runs a G on its thread's own OS thread, which is done only under a debugger. The JDK's debugging
 * agent aborts the JVM at an event of a thread that has none, and loses a step request when a
 * continuation yields. So the G waits for its turns in place, where its stack can be seen too.
 */
public final class Host {
  /** Whether this JVM has a debugger's agent. */
  public static final boolean NEEDED = isDebugged();

  private static final long EXIT_POLL_NANOS = 100_000;

  private final G g;
  private final Thread scheduler;
  private final Baton baton = new Baton();

  /** Passes between the G and the scheduler, and publishes all that they share. */
  private volatile boolean hasTurn;

  private boolean begun;
  private boolean abandoned;
  private boolean leaving;
  private StackTraceElement[] stack = new StackTraceElement[0];

  /** The caller is the scheduler, and is about to give {@code g} its first turn. */
  Host(G g) {
    this.g = g;
    scheduler = Thread.currentThread();
  }

  private static boolean isDebugged() {
    String[] options =
        (String[])
            Internals.call(
                Internals.method(Internals.type("jdk.internal.misc.VM"), "getRuntimeArguments"));
    for (String option : options) {
      if (option.startsWith("-agentlib:jdwp") || option.startsWith("-Xrunjdwp")) {
        return true;
      }
    }
    return false;
  }

  /**
   * Opens every {@code run} method. If the JVM has called it to begin a G's thread, this lives the
   * G's whole life, and the method must then return.
   */
  public static boolean takesOver(Object self) {
    G g = G.self();
    Host host = g == null || g.thread != self ? null : g.host;
    if (g == null || host == null || host.begun) {
      return false;
    }
    host.begun = true;
    try {
      g.continuation.run();
    } finally {
      Threads.forgetContainer(g.thread);
      host.leaving = true;
      host.endTurn();
    }
    return true;
  }

  /** Lets the G run, and returns when it has switched out or its OS thread has ended. */
  void runTurn() {
    hasTurn = true;
    if (begun) {
      baton.pass();
    } else {
      ThreadHooks.startOsThread(g.thread);
    }
    while (hasTurn) {
      U.park(false, 0);
    }
    if (leaving) {
      while (Threads.osThread(g.thread) != 0) {
        U.park(false, EXIT_POLL_NANOS);
      }
      baton.close();
    }
  }

  /** Ends the OS thread of a G that its schedule has left behind, and runs none of its code. */
  void abandon() {
    if (!leaving) {
      abandoned = true;
      runTurn();
    }
  }

  /** Waits for the G's next turn. It refuses where a continuation would, so that a token fits. */
  boolean switchOut() {
    StackTraceElement[] frames = new Throwable().getStackTrace();
    for (StackTraceElement frame : frames) {
      if (frame.isNativeMethod() || frame.getMethodName().equals("<clinit>")) {
        return false;
      }
    }
    stack = frames;
    do {
      endTurn();
      baton.await();
    } while (hasTurn && abandoned && !G.leaveOsThread());
    return true;
  }

  /** Where the G last switched out. */
  StackTraceElement[] stack() {
    return stack;
  }

  private void endTurn() {
    G.running = null;
    hasTurn = false;
    U.unpark(scheduler);
  }
}
