package gmp.runtime;

/**
 * Learns which Gs wait soon after they wake another. The woken G then runs on their P before an
 * idle M could have come for it, so none is woken. Go always wakes one.
 *
 * <p>Each G has a balance: the time that waking an M would have taken, less the time that the G
 * took to wait, over its recent wake-ups. If a trusted G runs on after all, sysmon wakes the M.
 */
record WakerHabits(Clock clock) {
  /** About what it takes to wake an OS thread. */
  private static final long WAKE_NANOS = 20_000;

  private static final long TRUSTED = 8 * WAKE_NANOS;
  private static final long MOST = 2 * TRUSTED;
  private static final long LEAST = -100 * WAKE_NANOS;

  /**
   * Reading the clock would slow a hand-off that is quicker than this, so few of them are timed.
   */
  private static final long QUICK_NANOS = 1_000;

  private static final int UNTIMED_WHEN_QUICK = 31;

  static boolean isTrusted(G waker) {
    return waker.wakeBalance >= TRUSTED;
  }

  /** The G on {@code m} has filled runnext while a P may be idle. */
  void woke(M m, G waker) {
    if (waker.untimedWakes > 0) {
      waker.untimedWakes--;
    } else if (m.wokeAt == 0) {
      m.wokeAt = clock.now();
    }
  }

  /** The G on {@code m} stops running. */
  void stopped(M m, G g) {
    if (m.wokeAt != 0) {
      settle(m, g);
    }
  }

  @DontInline
  private void settle(M m, G g) {
    long took = clock.now() - m.wokeAt;
    m.wokeAt = 0;
    g.wakeBalance = (int) Math.max(LEAST, Math.min(MOST, g.wakeBalance + WAKE_NANOS - took));
    g.untimedWakes = took < QUICK_NANOS && g.wakeBalance == MOST ? UNTIMED_WHEN_QUICK : 0;
  }
}
