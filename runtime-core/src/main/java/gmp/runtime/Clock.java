package gmp.runtime;

/** The scheduler's time: nanoseconds since it was made, and so always positive. */
final class Clock {
  @Stable private final Platform platform;
  private final long origin;

  /** The time of sysmon's last round, which is cheaper to read than {@link #now}. */
  long coarseNow;

  /** The time of the round before that. */
  long lastRound;

  /** How long a G may run while others wait. Sysmon changes it, between rounds. */
  long slice;

  Clock(Platform platform) {
    this.platform = platform;
    this.origin = platform.nanoTime() - 1;
  }

  long now() {
    return platform.nanoTime() - origin;
  }

  long deadlineAfter(long nanos) {
    long now = now();
    return now + Math.min(nanos, Scheduler.NEVER - 1 - now);
  }
}
