package gmp.agent.hooks;

import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.Fiber;
import gmp.runtime.Scheduler;
import gmp.runtime.Switch;
import java.util.concurrent.TimeUnit;

/** The JVM's parks and sleeps in the scheduler's terms. The fiber must be the caller's. */
public final class Parks {
  private Parks() {}

  /** {@code Unsafe.park}: a relative time is nanoseconds, and zero means no limit. */
  @Hidden
  public static void park(Scheduler scheduler, Fiber fiber, boolean absolute, long time) {
    if (!absolute) {
      scheduler.awaitPermit(fiber, time == 0 ? Scheduler.NEVER : scheduler.deadlineAfter(time));
      return;
    }
    // The wall clock counts whole milliseconds and may be set back, so it has the last word.
    long now = System.currentTimeMillis();
    do {
      long nanos = time <= now ? 0 : TimeUnit.MILLISECONDS.toNanos(time - now);
      if (scheduler.awaitPermit(fiber, scheduler.deadlineAfter(nanos))) {
        return;
      }
      now = System.currentTimeMillis();
    } while (now < time && !fiber.isInterrupted());
  }

  /** Sleeps until the time is up or an interrupt, whose status it leaves set. Zero yields. */
  @Hidden
  public static void sleep(Scheduler scheduler, Fiber fiber, long nanos) {
    if (nanos > 0) {
      scheduler.sleep(fiber, scheduler.deadlineAfter(nanos));
    } else if (!fiber.isInterrupted()) {
      scheduler.giveWay(fiber, Switch.YIELD);
    }
  }
}
