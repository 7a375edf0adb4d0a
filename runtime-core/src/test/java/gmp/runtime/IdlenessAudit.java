package gmp.runtime;

import java.util.Arrays;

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
    if (!idle || dispatcher.spinningCount() > 0 || !anyWork()) {
      noIdleWorkAt = until;
    }
    if (!idle || scheduler.earliestTimer() > now) {
      noIdleTimerAt = until;
    }
    if (until - noIdleWorkAt > WORK_LIMIT) {
      fail("a runnable G, with no M looking for it,", noIdleWorkAt);
    } else if (until - noIdleTimerAt > TIMER_LIMIT) {
      fail("a timer that is due", noIdleTimerAt);
    }
  }

  private boolean anyWork() {
    return scheduler.hasSharedWork()
        || Arrays.stream(scheduler.ps()).anyMatch(p -> !p.stealView.isEmpty());
  }

  private void fail(String what, long since) {
    String problem = "a P has idled beside " + what + " since " + since + " ns";
    Error stackless = new Error(problem);
    stackless.setStackTrace(new StackTraceElement[0]);
    platform.halt(SchedulerReport.crash(scheduler, stackless));
  }
}
