package gmp.it.programs;

import static java.util.concurrent.TimeUnit.DAYS;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Probe;
import gmp.testing.Task;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;

/** Pools with delayed tasks, shut down while a worker is busy. A plain JDK 25 stalls on these. */
public final class PoolShutdownChecks {
  private PoolShutdownChecks() {}

  @Check(since = 25)
  static void shutdownCancelsPeriodicTasksAndKeepsTheRest() throws Exception {
    ScheduledExecutorService pool = (ScheduledExecutorService) new ForkJoinPool(2);
    Future<?> periodic = pool.scheduleWithFixedDelay(() -> {}, 1, 1, DAYS);
    Future<?> once = pool.schedule(() -> {}, 1, DAYS);
    CountDownLatch finish = occupyWorker(pool, 2);
    pool.shutdown();
    assertThrows(CancellationException.class, periodic::get);
    assertTrue(once.cancel(false));
    finish.countDown();
    assertTrue(pool.awaitTermination(1, DAYS));
  }

  @Check(since = 25)
  static void closeReturnsOnceTheWorkerIsDone() throws Exception {
    ScheduledExecutorService pool = (ScheduledExecutorService) new ForkJoinPool(2);
    Future<?> periodic = pool.scheduleAtFixedRate(() -> {}, 1, 1, DAYS);
    CountDownLatch finish = occupyWorker(pool, 1);
    Task closer = Task.start(((AutoCloseable) pool)::close);
    Task.until(pool::isShutdown);
    finish.countDown();
    closer.join();
    assertTrue(periodic.isCancelled());
  }

  /** Returns once the scheduler is at rest with its tasks. The latch lets the worker go. */
  private static CountDownLatch occupyWorker(ScheduledExecutorService pool, long delayed)
      throws Exception {
    CountDownLatch started = new CountDownLatch(1);
    CountDownLatch finish = new CountDownLatch(1);
    var unused =
        pool.submit(
            () -> {
              Probe.assertGoroutine();
              started.countDown();
              finish.await();
              return null;
            });
    started.await();
    var count = ForkJoinPool.class.getMethod("getDelayedTaskCount");
    Task.until(() -> (long) count.invoke(pool) == delayed && delaySchedulersRest());
    return finish;
  }

  private static boolean delaySchedulersRest() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().endsWith("-delayScheduler"))
        .allMatch(thread -> thread.getState() != Thread.State.RUNNABLE);
  }
}
