package gmp.agent.engine.continuations;

import gmp.agent.engine.Installed;
import gmp.agent.jdk.Threads;
import gmp.agent.jdk.VirtualThreads;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.Scheduler;
import java.util.Objects;

/** Hooks where a virtual thread parks, and where any thread sleeps. */
public final class SleepAndParkHooks {
  private SleepAndParkHooks() {}

  /** Whether gmp runs this virtual thread. */
  public static boolean isOurs(Thread virtual) {
    return VirtualThreads.scheduler(virtual) instanceof ContinuationFiber;
  }

  /** Instead of {@code VirtualThread.park}. */
  @Hidden
  public static void parkVirtual(Thread virtual) {
    Installed.scheduler().waits().awaitPermit(fiberOf(virtual), Scheduler.NEVER);
  }

  /** Instead of {@code VirtualThread.parkNanos}. */
  @Hidden
  public static void parkVirtualNanos(Thread virtual, long nanos) {
    Installed.scheduler().waits().awaitPermit(fiberOf(virtual), ContinuationFiber.deadline(nanos));
  }

  /** Instead of {@code VirtualThread.unpark}. */
  @Hidden
  public static void unparkVirtual(Thread virtual) {
    Installed.scheduler().courtesies().unpark(fiberOf(virtual));
  }

  @Hidden
  private static void sleep(long nanos) throws InterruptedException {
    ContinuationFiber fiber = Objects.requireNonNull(ContinuationFiber.current());
    fiber.timesWaited++;
    fiber.sleep(nanos);
    if (Thread.interrupted()) {
      throw new InterruptedException(fiber instanceof ConvertedThread ? "sleep interrupted" : null);
    }
  }

  /** Instead of {@code Thread.sleepNanos0}, so that JFR still gets its event. */
  @Hidden
  public static void sleepPlatform(long nanos) throws InterruptedException {
    if (ContinuationFiber.current() != null) {
      sleep(nanos);
    } else {
      Threads.CALL.sleepNanos0(nanos);
    }
  }

  /** Instead of {@code VirtualThread.sleepNanos}. */
  @Hidden
  public static void sleepVirtual(Thread virtual, long nanos) throws InterruptedException {
    sleep(nanos);
  }

  private static ContinuationFiber fiberOf(Thread virtual) {
    return (ContinuationFiber) Objects.requireNonNull(VirtualThreads.scheduler(virtual));
  }
}
