package gmp.agent.engine;

import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.Fiber;
import gmp.runtime.Scheduler;
import gmp.runtime.SwitchReason;
import java.util.concurrent.TimeUnit;

/**
 * The fiber of one of the program's threads: a {@code Thread}'s ways of waiting, in the scheduler's
 * terms. Only the thread itself may call a method that waits.
 */
public abstract class ThreadFiber extends Fiber {
  /**
   * An OS stretches the shortest of waits, and programs poll with {@code parkNanos(1)} on the
   * strength of that. Taken at its word, such a loop would keep its P and a whole CPU.
   */
  private static final long SHORTEST_WAIT_NANOS = 10_000;

  protected ThreadFiber() {}

  /** When a park or sleep of the given length is to end. */
  public static long deadline(long nanos) {
    return Installed.scheduler()
        .deadlineAfter(nanos > 0 ? Math.max(nanos, SHORTEST_WAIT_NANOS) : nanos);
  }

  /** The state that the thread would report without gmp. */
  public abstract Thread.State state();

  /** {@code Unsafe.park}: a relative time is nanoseconds, and zero means no limit. */
  @ForceInline
  @Hidden
  public void park(boolean absolute, long time) {
    if (absolute) {
      parkUntil(time);
    } else {
      Installed.scheduler().waits().awaitPermit(this, time == 0 ? Scheduler.NEVER : deadline(time));
    }
  }

  /** The wall clock counts whole milliseconds and may be set back, so it has the last word. */
  @Hidden
  private void parkUntil(long millis) {
    Scheduler scheduler = Installed.scheduler();
    long now = System.currentTimeMillis();
    do {
      long nanos = millis <= now ? 0 : TimeUnit.MILLISECONDS.toNanos(millis - now);
      if (scheduler.waits().awaitPermit(this, scheduler.deadlineAfter(nanos))) {
        return;
      }
      now = System.currentTimeMillis();
    } while (now < millis && !isInterrupted());
  }

  /** Sleeps until the time is up or an interrupt, whose status it leaves set. Zero yields. */
  @Hidden
  public void sleep(long nanos) {
    if (nanos > 0) {
      Installed.scheduler().waits().sleep(this, deadline(nanos));
    } else if (!isInterrupted()) {
      giveWay();
    }
  }

  /** {@code Thread.yield}. */
  @ForceInline
  @Hidden
  public void giveWay() {
    Installed.scheduler().waits().giveWay(this, SwitchReason.YIELD);
  }

  /**
   * The thread's interrupt status has just been set. The JVM's own interrupt leaves a permit too.
   */
  public void interrupted() {
    Installed.scheduler().waits().givePermit(this);
    Installed.scheduler().waits().wake(this);
  }
}
