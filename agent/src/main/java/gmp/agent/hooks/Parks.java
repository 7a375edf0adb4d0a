package gmp.agent.hooks;

import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.Fiber;
import gmp.runtime.Scheduler;
import gmp.runtime.SwitchReason;
import java.util.concurrent.TimeUnit;

/** The JVM's parks and sleeps in the scheduler's terms. The fiber must be the caller's. */
public final class Parks {
  /**
   * An OS stretches the shortest of waits, and programs poll with {@code parkNanos(1)} on the
   * strength of that. Taken at its word, such a loop would keep its P and a whole CPU.
   */
  private static final long SHORTEST_WAIT_NANOS = 10_000;

  private Parks() {}

  /** When a park or sleep of the given length is to end. */
  public static long deadline(Scheduler scheduler, long nanos) {
    return scheduler.deadlineAfter(nanos > 0 ? Math.max(nanos, SHORTEST_WAIT_NANOS) : nanos);
  }

  /** {@code Unsafe.park}: a relative time is nanoseconds, and zero means no limit. */
  @Hidden
  public static void park(Scheduler scheduler, Fiber fiber, boolean absolute, long time) {
    if (!absolute) {
      scheduler.waits().awaitPermit(fiber, time == 0 ? Scheduler.NEVER : deadline(scheduler, time));
      return;
    }
    // The wall clock counts whole milliseconds and may be set back, so it has the last word.
    long now = System.currentTimeMillis();
    do {
      long nanos = time <= now ? 0 : TimeUnit.MILLISECONDS.toNanos(time - now);
      if (scheduler.waits().awaitPermit(fiber, scheduler.deadlineAfter(nanos))) {
        return;
      }
      now = System.currentTimeMillis();
    } while (now < time && !fiber.isInterrupted());
  }

  /** Sleeps until the time is up or an interrupt, whose status it leaves set. Zero yields. */
  @Hidden
  public static void sleep(Scheduler scheduler, Fiber fiber, long nanos) {
    if (nanos > 0) {
      scheduler.waits().sleep(fiber, deadline(scheduler, nanos));
    } else if (!fiber.isInterrupted()) {
      scheduler.waits().giveWay(fiber, SwitchReason.YIELD);
    }
  }
}
