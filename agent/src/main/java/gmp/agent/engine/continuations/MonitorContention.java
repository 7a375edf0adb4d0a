package gmp.agent.engine.continuations;

import gmp.agent.engine.Installed;
import gmp.runtime.Scheduler;
import gmp.runtime.SchedulerQueries;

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

  /**
   * With one P, up to this many waiters keep their Ms however long they wait. Off its M a waiter
   * tries again only when the owner gives up the P, which it may only ever do inside the monitor.
   */
  private static final int FEW_MS = 16;

  private static volatile boolean recent;
  private static volatile long lastSeen;

  private MonitorContention() {}

  static void seen() {
    Scheduler scheduler = Installed.scheduler();
    if (scheduler.procs() == 1 && SchedulerQueries.liveMs(scheduler) <= FEW_MS) {
      return;
    }
    lastSeen = scheduler.coarseNow();
    if (!recent) {
      recent = true;
    }
  }

  /** A G that left its carrier at a monitor, at the given time, can now try again. */
  static void waitEnded(long since) {
    if (Installed.scheduler().now() - since >= LONG_WAIT_NANOS) {
      seen();
    }
  }

  /** Whether a G that is about to run may leave its M at a contended monitor. */
  static boolean letsLeave(ContinuationFiber fiber) {
    // With few Ms left it must, or the monitor's owner might find none to run on.
    return SchedulerQueries.msAreScarce(Installed.scheduler())
        || (isRecent() && StackBudget.hasRoomFor(fiber));
  }

  private static boolean isRecent() {
    if (!recent) {
      return false;
    }
    if (Installed.scheduler().coarseNow() - lastSeen > QUIET_NANOS) {
      recent = false;
    }
    return true;
  }
}
