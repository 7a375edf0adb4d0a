package gmp.runtime;

/** Fails a simulation in which a P idles for long beside a runnable G or a timer that is due. */
final class IdlenessAudit {
  /** Many times what it takes to wake or start a simulated thread. */
  private static final long WORK_LIMIT = Rig.MS;

  /** A timer may have to wait for sysmon's slowest round to notice that nobody watches it. */
  private static final long TIMER_LIMIT = 20 * Rig.MS;

  private static final long SAMPLE_GAP = 20_000;

  private final Scheduler scheduler;
  private final TestPlatform platform;
  private long nextSample;
  private long noIdleWorkAt;
  private long noIdleTimerAt;
  private long steals;
  private int shared;

  /** By the P's id, as of the last sample. */
  private final int[] switches = new int[Config.MAX_PROCS];

  private final int[] switchesBefore = new int[Config.MAX_PROCS];

  IdlenessAudit(Scheduler scheduler, TestPlatform platform) {
    this.scheduler = scheduler;
    this.platform = platform;
  }

  /**
   * Judges the scheduler's state, which stays as it is from {@code now} until {@code until}.
   *
   * @param excused whether the OS is holding a thread up, or has withheld one
   */
  void holdsUntil(long now, long until, boolean excused) {
    if (until < nextSample) {
      return;
    }
    nextSample = until + SAMPLE_GAP;
    Dispatcher dispatcher = scheduler.dispatcher;
    boolean idle = !excused && dispatcher.idlePCount() > 0;
    // Ms are woken one by one, so a spinner is an excuse, but only while Gs are being found.
    boolean helping = anyTaken() && dispatcher.spinningCount() > 0;
    if (!anyWaiting() || !idle || helping) {
      noIdleWorkAt = until;
    }
    if (!idle || (scheduler.ps.earliestTimer() > now && !anyLeftToSysmon())) {
      noIdleTimerAt = until;
    }
    if (until - noIdleWorkAt > WORK_LIMIT) {
      fail("a runnable G, which no M is taking,", noIdleWorkAt);
    } else if (until - noIdleTimerAt > TIMER_LIMIT) {
      fail("a timer that is due, or a G whose waker was expected to wait,", noIdleTimerAt);
    }
  }

  /** Whether a G has been stolen, or has left the global queue, since the last sample. */
  private boolean anyTaken() {
    long stealsBefore = steals;
    int sharedBefore = shared;
    steals = scheduler.count(Counter.STEALS);
    shared = scheduler.globalQueueLength();
    return steals > stealsBefore || shared < sharedBefore;
  }

  /** The G in the runnext of a P that has switched since the last sample has only just come. */
  private boolean anyWaiting() {
    boolean waiting = scheduler.ps.hasSharedWork();
    for (P p : scheduler.ps.all()) {
      waiting |=
          p.stealView.size() > 0
              || (p.stealView.hasNext() && p.switches() == switches[p.id] && !isLeftToSysmon(p));
      switchesBefore[p.id] = switches[p.id];
      switches[p.id] = p.switches();
    }
    return waiting;
  }

  private boolean anyLeftToSysmon() {
    boolean found = false;
    for (P p : scheduler.ps.all()) {
      found |= isLeftToSysmon(p) && p.switches() == switchesBefore[p.id];
    }
    return found;
  }

  private static boolean isLeftToSysmon(P p) {
    G running = p.m == null ? null : p.m.curG;
    return p.stealView.hasNext() && running != null && WakerHabits.isTrusted(running);
  }

  private void fail(String what, long since) {
    String problem = "a P has idled beside " + what + " since " + since + " ns";
    Error stackless = new Error(problem);
    stackless.setStackTrace(new StackTraceElement[0]);
    platform.halt(SchedulerReport.crash(scheduler, stackless));
  }
}
