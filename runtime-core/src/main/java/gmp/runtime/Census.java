package gmp.runtime;

/**
 * Questions about the scheduler as a whole. Nothing is stopped, so answers are exact only at rest.
 */
public final class Census {
  private Census() {}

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

  /** Go's canSpin: another P is running a G, and the P of the calling M has nothing else to do. */
  public static boolean canSpin(Scheduler scheduler, M m) {
    Dispatcher dispatcher = scheduler.dispatcher;
    P p = m.p;
    return p != null
        && p.loot.isEmpty()
        && scheduler.procs() > dispatcher.idlePCount() + dispatcher.spinningCount() + 1;
  }

  /** Whether other Gs are waiting for the P of the calling M. */
  public static boolean hasQueuedWork(M m) {
    P p = m.p;
    return p != null && !p.loot.isEmpty();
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
