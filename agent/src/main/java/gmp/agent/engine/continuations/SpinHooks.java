package gmp.agent.engine.continuations;

import gmp.agent.jdk.Threads;
import gmp.runtime.M;
import gmp.runtime.SchedulerQueries;

/**
 * Tells the JDK's rendezvous queues and {@code Phaser} not to spin while Gs wait for the caller's
 * P. The partner that they spin for is usually among those.
 */
public final class SpinHooks {

  private SpinHooks() {}

  /** As {@code ForkJoinWorkerThread.hasKnownQueuedWork} returns. */
  public static boolean hasQueuedWork(boolean inPool) {
    return inPool || othersWait();
  }

  /** Instead of {@code isVirtual}, in releases where only platform threads spin. */
  public static boolean shouldNotSpin(Thread current) {
    return Threads.isVirtual(current) || othersWait();
  }

  /** Instead of {@code onSpinWait} in a counted spin, which is soon over without the pauses. */
  public static void pause() {
    if (!othersWait()) {
      Thread.onSpinWait();
    }
  }

  private static boolean othersWait() {
    Carrier carrier = Carrier.beneathCaller();
    M m = carrier == null ? null : carrier.m;
    return m != null && SchedulerQueries.hasQueuedWork(m);
  }
}
