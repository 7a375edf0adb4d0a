package gmp.explore.control;

import java.util.TreeSet;

/** Virtual time, and the Gs that wait for it. */
final class Clock {
  static final long NEVER = Long.MAX_VALUE;

  /** Every schedule starts at 2030-01-01T00:00:00Z. */
  static final long START_SECONDS = 1_893_456_000L;

  /** A wait of a hundred years is meant to last for ever. */
  private static final long LONGEST_WAIT = 100L * 365 * 86_400 * 1_000_000_000L;

  /** Deadlines this close are due together. Each reading of the clock moves it a little. */
  private static final long TOGETHER = 100_000;

  /** Nanoseconds since the schedule began. */
  long now;

  private final Schedule schedule;
  private final TreeSet<G> timers = new TreeSet<>(Clock::compare);

  Clock(Schedule schedule) {
    this.schedule = schedule;
  }

  private static int compare(G a, G b) {
    return a.deadline != b.deadline ? Long.compare(a.deadline, b.deadline) : a.id - b.id;
  }

  /** The deadline of a wait that starts now. */
  long after(long nanos) {
    return nanos >= LONGEST_WAIT || now >= LONGEST_WAIT ? NEVER : now + Math.max(0, nanos);
  }

  void setDeadline(G g, long deadline) {
    if (g.deadline != NEVER) {
      timers.remove(g);
    }
    g.deadline = deadline;
    if (deadline != NEVER) {
      timers.add(g);
    }
  }

  boolean hasTimers() {
    return !timers.isEmpty();
  }

  /** Moves on to the next deadline, if there is one, and wakes whoever is due then. */
  boolean jump() {
    if (timers.isEmpty()) {
      return false;
    }
    long first = Math.max(now, timers.first().deadline);
    while (!timers.isEmpty() && timers.first().deadline <= first + TOGETHER) {
      G due = timers.first();
      now = Math.max(now, due.deadline);
      schedule.wake(due);
    }
    schedule.pace.jumped();
    return true;
  }

  /** Lets {@code nanos} pass, or less if a deadline comes first. */
  void advance(long nanos) {
    if (!timers.isEmpty() && timers.first().deadline <= now + nanos) {
      jump();
    } else {
      now += nanos;
    }
  }
}
