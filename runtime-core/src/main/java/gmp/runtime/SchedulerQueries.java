package gmp.runtime;

import java.util.List;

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
      return scheduler.pool.live(scheduler.ps.all());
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

  /** The Gs that compute on, although they have been asked for their Ps or have lost them. */
  public static List<Overrun> overruns(Scheduler scheduler) {
    return scheduler.ms.overruns();
  }

  /** Go's canSpin: another P is running a G, and the P of the calling M has nothing else to do. */
  public static boolean canSpin(Scheduler scheduler, M m) {
    Dispatcher dispatcher = scheduler.dispatcher;
    P p = m.p;
    return p != null
        && p.stealView.isEmpty()
        && scheduler.procs() > dispatcher.idlePCount() + dispatcher.spinningCount() + 1;
  }

  /** Whether other Gs are waiting for the P of the calling M. */
  public static boolean hasQueuedWork(M m) {
    P p = m.p;
    return p != null && !p.stealView.isEmpty();
  }

  /** Whether the G of the calling M is detached for good, so that it may block where it likes. */
  public static boolean isDetached(Scheduler scheduler, M m) {
    return m.p == null && scheduler.detachment.isForGood(m);
  }

  /** Whether every P is idle, with no timer to fire and no descriptor to watch. */
  public static boolean isDormant(Scheduler scheduler) {
    return scheduler.dispatcher.idlePCount() == scheduler.procs()
        && scheduler.ps.earliestTimer() == Scheduler.NEVER
        && !scheduler.polling.hasWaiters()
        && !scheduler.ps.groups.anyQueued();
  }

  /** A number that changes whenever a G begins to run. */
  public static long activity(Scheduler scheduler) {
    long sum = scheduler.ms.detachedWaits();
    for (P p : scheduler.ps.all()) {
      sum += p.switches();
    }
    return sum;
  }
}
