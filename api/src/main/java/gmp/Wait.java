package gmp;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;

/** Why a thread waits. The codes are a contract with the agent, and never change. */
enum Wait {
  CHAN_SEND(0, "chan send"),
  CHAN_RECEIVE(1, "chan receive"),
  SELECT(2, "select"),
  SELECT_NO_CASES(3, "select (no cases)"),
  MUTEX(4, "Mutex.lock"),
  WAIT_GROUP(5, "WaitGroup.await"),
  BACK_OFF(6, "back-off");

  /** The time-out of a wait that has none. */
  static final long FOREVER = Long.MAX_VALUE;

  final int code;
  private final String label;

  Wait(int code, String label) {
    this.code = code;
    this.label = label;
  }

  /** A time-out in nanoseconds: zero if it is negative, and {@link #FOREVER} if it is huge. */
  static long nanos(Duration timeout) {
    return Math.max(0, TimeUnit.NANOSECONDS.convert(timeout));
  }

  /** Called after a wait that was given up, to tell an interrupt from a time-out. */
  void throwIfInterrupted(long nanos) {
    if (nanos == FOREVER || Thread.currentThread().isInterrupted()) {
      throw new CancellationException("interrupted in " + label);
    }
  }
}
