package gmp.runtime;

import static gmp.runtime.Sysmon.MAX_DELAY;
import static gmp.runtime.Sysmon.MILLISECOND;
import static gmp.runtime.Sysmon.MIN_DELAY;

/** When sysmon makes its rounds, and how other threads bring the next one forward. */
final class SysmonPace {
  /** A round costs two switches of OS threads, so only a run of retakes earns all of Go's fifty. */
  private static final int QUICK_ROUNDS_PER_RETAKE = 6;

  private static final int MOST_QUICK_ROUNDS = 50;

  private static final int SLOWING = 4;

  /** Most system calls are over at once, so only a P that has had to be retaken earns more. */
  private static final int HURRIES_PER_RETAKE = 4;

  private static final long FREE_HURRY_GAP = 10 * MAX_DELAY;

  private final Clock clock;
  private long slice;
  long earlyGap;

  /** The settings that sysmon is to follow from its next round. */
  @SuppressWarnings("NullAway.Init")
  volatile Config wanted;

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
  private int quickRounds;
  private int hurriesLeft;
  private long nextFreeHurry;
  long nextRound;

  SysmonPace(Config config, Clock clock) {
    this.clock = clock;
    wanted = config;
    retune(config);
  }

  void retune(Config config) {
    clock.slice = config.sliceNanos();
    this.slice = config.sliceNanos();
    this.earlyGap = config.earlyGapNanos();
  }

  /** Ends the sleep that sysmon takes while every P is idle. */
  void rouse() {
    if (asleep) {
      asleep = false;
      // A G may wait again before the next round, and must not be dated from before the sleep.
      clock.coarseNow = clock.now();
      wakeAt = 0;
      thread.wake();
    }
  }

  /** Whether a system call that holds Gs up should {@link #hurry} sysmon. */
  boolean isDrowsy() {
    return drowsy;
  }

  /** Asks for a round now. */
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
      hurriesLeft--;
    } else if (quickRounds > 0) {
      quickRounds--;
    } else {
      delay = Math.min(delay * SLOWING, Math.max(MIN_DELAY, Math.min(MAX_DELAY, slice / 2)));
    }
    if (hurriesLeft <= 0 && now >= nextFreeHurry) {
      hurriesLeft = 1;
      nextFreeHurry = now + FREE_HURRY_GAP;
    }
    drowsy = delay > MILLISECOND && hurriesLeft > 0;
    nextRound = now + delay;
  }

  /** A P has been retaken, and more may follow. */
  void quicken(long now) {
    delay = MIN_DELAY;
    quickRounds = Math.min(quickRounds + QUICK_ROUNDS_PER_RETAKE, MOST_QUICK_ROUNDS);
    hurriesLeft = HURRIES_PER_RETAKE;
    roundBy(now + delay);
  }

  void roundBy(long deadline) {
    nextRound = Math.min(nextRound, deadline);
  }
}
