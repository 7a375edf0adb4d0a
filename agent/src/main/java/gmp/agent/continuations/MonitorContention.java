package gmp.agent.continuations;

/**
 * Decides when the JVM may take Gs off their carriers at a contended monitor.
 *
 * <p>The JVM reports every such attempt to JVMTI, even one that fails, and then expects to hear of
 * the thread's other switches too, which slows them by a quarter. So a G normally runs in a state
 * in which the JVM makes no attempt, and waits for a monitor on its M, which is also the quickest
 * way through a short wait. Once sysmon has seen a long one, all Gs report and may leave, until no
 * wait has been long for a while.
 */
final class MonitorContention {
  private static final long QUIET_NANOS = 1_000_000_000;

  /** A shorter wait is cheaper on its M. One off its M includes the JDK's trip to end it. */
  private static final long LONG_WAIT_NANOS = 2_000_000;

  private static volatile boolean recent;
  private static volatile long lastSeen;
  private static volatile boolean msAreScarce;

  private MonitorContention() {}

  static void seen() {
    lastSeen = Strand.scheduler().coarseNow();
    if (!recent) {
      recent = true;
    }
  }

  /** A G that left its carrier at a monitor, at the given time, can now try again. */
  static void waitEnded(long since) {
    if (Strand.scheduler().now() - since >= LONG_WAIT_NANOS) {
      seen();
    }
  }

  /** From now on no G waits on its M if it can leave, since the owner might find no M to run on. */
  static void msAreScarce() {
    msAreScarce = true;
  }

  static boolean isRecent() {
    if (!recent) {
      return msAreScarce;
    }
    if (Strand.scheduler().coarseNow() - lastSeen > QUIET_NANOS) {
      recent = false;
    }
    return true;
  }
}
