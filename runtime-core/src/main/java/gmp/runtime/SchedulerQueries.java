package gmp.runtime;

/**
 * Questions about the scheduler as a whole. Nothing is stopped, so answers are exact only at rest.
 */
public final class SchedulerQueries {
  private SchedulerQueries() {}

  /** Go's gcount: the Gs that have started and not ended, found without visiting them. */
  public static int liveGs(Scheduler scheduler) {
    scheduler.platform.reserveStack();
    scheduler.platform.enter();
    try {
      return scheduler.pool.live(scheduler.ps());
    } finally {
      scheduler.platform.leave();
    }
  }

  /** The Ms that the scheduler has started and that have not ended. */
  public static int liveMs(Scheduler scheduler) {
    return scheduler.ms.count();
  }

  /** Whether the thread limit is near, or the last M that was wanted could not be made. */
  public static boolean msAreScarce(Scheduler scheduler) {
    return scheduler.ms.isScarce();
  }

  /** Go's canSpin: another P is running a G, and the P of the calling M has nothing else to do. */
  public static boolean canSpin(Scheduler scheduler, M m) {
    Dispatcher dispatcher = scheduler.dispatcher;
    P p = m.p;
    return p != null
        && p.stealView.isEmpty()
        && scheduler.procs() > dispatcher.idlePCount() + dispatcher.spinningCount() + 1;
  }

  /**
   * Whether the G of the calling M could keep its P without holding anything up: no timer there is
   * due, the world is not stopping, and other Ps are free for the Gs that it might run and for the
   * network.
   */
  public static boolean hasSparePs(Scheduler scheduler, M m) {
    return hasSparePs(scheduler, m, 0, 0);
  }

  /** The same, with at least {@code spares} Ps free, and with no P for {@code inLine} of the Gs. */
  static boolean hasSparePs(Scheduler scheduler, M m, int spares, int inLine) {
    Dispatcher dispatcher = scheduler.dispatcher;
    P p = m.p;
    if (p == null || !m.hasLoan() || p.preempt || scheduler.procs() == 1) {
      return false;
    }
    // First, since a thief takes its G before it stops counting.
    int spare = dispatcher.idlePCount() + dispatcher.spinningCount();
    int queued =
        p.stealView.size() + (p.stealView.hasNext() ? 1 : 0) + scheduler.globalQueueLength();
    return spare >= Math.max(queued - inLine, spares) + (scheduler.netPoll.hasWaiters() ? 1 : 0)
        && !dispatcher.isStopping()
        && p.timers.wakeTime() > scheduler.now();
  }

  /** Whether other Gs are waiting for the P of the calling M. */
  public static boolean hasQueuedWork(M m) {
    P p = m.p;
    return p != null && !p.stealView.isEmpty();
  }

  /** Whether every P is idle, with no timer to fire and no descriptor to watch. */
  public static boolean isDormant(Scheduler scheduler) {
    return scheduler.dispatcher.idlePCount() == scheduler.procs()
        && scheduler.earliestTimer() == Scheduler.NEVER
        && !scheduler.netPoll.hasWaiters();
  }

  /** A number that changes whenever a P begins to run a G. */
  public static long activity(Scheduler scheduler) {
    long sum = 0;
    for (P p : scheduler.ps()) {
      sum += (long) p.schedTick + p.handOffs;
    }
    return sum;
  }
}
