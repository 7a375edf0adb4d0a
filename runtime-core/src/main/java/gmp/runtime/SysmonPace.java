package gmp.runtime;

import static gmp.runtime.Sysmon.MAX_DELAY;
import static gmp.runtime.Sysmon.MILLISECOND;
import static gmp.runtime.Sysmon.MIN_DELAY;

/** When sysmon makes its rounds, and how other threads bring the next one forward. */
final class SysmonPace {
  private static final int ROUNDS_BEFORE_SLOWING = 50;

  private final Clock clock;
  private final long slice;
  final long earlyGap;

  /** Sysmon's thread. Set before the scheduler starts. */
  @SuppressWarnings("NullAway.Init")
  OsThread thread;

  /** When sysmon will next wake by itself; zero while it is awake or has been woken. */
  volatile long wakeAt;

  volatile boolean asleep;
  private volatile boolean drowsy;
  private volatile boolean hurried;

  // These, and the methods that write them, belong to sysmon's thread.
  private long delay = MILLISECOND;
  private int quietRounds = ROUNDS_BEFORE_SLOWING;
  long nextRound;

  SysmonPace(Config config, Clock clock) {
    this.clock = clock;
    this.slice = config.sliceNanos();
    this.earlyGap = config.earlyGapNanos();
  }

  /** Ends the sleep that sysmon takes while every P is idle. */
  void rouse() {
    if (asleep) {
      asleep = false;
      // A G may wait again before the next round, and must not be dated from before the sleep.
      clock.coarseNow = clock.now();
      thread.wake();
    }
  }

  /** Whether a system call would go unseen for more than a millisecond. */
  boolean isDrowsy() {
    return drowsy;
  }

  /** Asks for a round now, and for frequent ones after it. */
  void hurry() {
    drowsy = false;
    hurried = true;
    thread.wake();
  }

  /** Makes sure of a round by {@code deadline}. */
  void wakeBy(long deadline) {
    if (deadline < wakeAt) {
      wakeAt = 0;
      thread.wake();
    }
  }

  /** A timer has been added while every P is busy, so a slice may have to end early for it. */
  void watchTimer(long deadline) {
    if (deadline < wakeAt - earlyGap) {
      wakeBy(deadline);
    }
  }

  /** Go's pace: quick while there are Ps to retake, then slower and slower. */
  void beginRound(long now) {
    if (hurried) {
      hurried = false;
      delay = Math.min(delay, MILLISECOND / 8);
    } else if (++quietRounds > ROUNDS_BEFORE_SLOWING) {
      quietRounds = ROUNDS_BEFORE_SLOWING;
      delay = Math.min(delay * 2, Math.max(MIN_DELAY, Math.min(MAX_DELAY, slice / 2)));
    }
    drowsy = delay > MILLISECOND;
    nextRound = now + delay;
  }

  /** A P has been retaken, and more may follow. */
  void quicken(long now) {
    delay = MIN_DELAY;
    quietRounds = 0;
    roundBy(now + delay);
  }

  void roundBy(long deadline) {
    nextRound = Math.min(nextRound, deadline);
  }
}
