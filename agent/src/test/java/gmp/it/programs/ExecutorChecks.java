package gmp.it.programs;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Probe;
import gmp.testing.Task;
import java.lang.ref.Cleaner;
import java.util.List;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Phaser;
import java.util.concurrent.RecursiveTask;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The threads that the JDK's own libraries start are Gs, and do their jobs. */
public final class ExecutorChecks {
  private ExecutorChecks() {}

  private static final class Fibonacci extends RecursiveTask<Integer> {
    private final int n;

    Fibonacci(int n) {
      this.n = n;
    }

    @Override
    protected Integer compute() {
      if (n < 2) {
        Probe.assertGoroutine();
        assertTrue(inForkJoinPool());
        return n;
      }
      ForkJoinTask<Integer> left = new Fibonacci(n - 1).fork();
      return new Fibonacci(n - 2).compute() + left.join();
    }
  }

  @Check
  static void shutdownNowInterruptsAPoolsWorkers() throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(20);
    CountDownLatch running = new CountDownLatch(20);
    Runnable job =
        () -> {
          running.countDown();
          Probe.assertGoroutine();
          assertThrows(InterruptedException.class, () -> DAYS.sleep(1));
        };
    List<? extends Future<?>> jobs =
        IntStream.range(0, 25).mapToObj(i -> pool.submit(job)).toList();
    running.await();
    assertEquals(5, pool.shutdownNow().size());
    assertTrue(pool.awaitTermination(1, DAYS));
    for (Future<?> started : jobs.subList(0, 20)) {
      started.get();
    }
  }

  @Check
  static void idleWorkersRetire() throws Exception {
    ExecutorService pool = new ThreadPoolExecutor(0, 9, 5, MILLISECONDS, new SynchronousQueue<>());
    pool.submit(ExecutorChecks::currentGoroutine).get().join();
    assertEquals(7, pool.submit(() -> 7).get());
  }

  @Check
  static void scheduledTasksRunInDeadlineOrder() throws Exception {
    ScheduledExecutorService pool = Executors.newSingleThreadScheduledExecutor();
    Future<?> late = pool.schedule(() -> {}, 1, DAYS);
    pool.schedule(ExecutorChecks::currentGoroutine, 5, MILLISECONDS).get();
    CountDownLatch ticks = new CountDownLatch(5);
    Future<?> ticker = pool.scheduleAtFixedRate(ticks::countDown, 0, 2, MILLISECONDS);
    ticks.await();
    assertTrue(ticker.cancel(false) && late.cancel(false));
    pool.shutdown();
  }

  @Check
  static void aTimerTicksAndItsThreadEndsOnCancel() throws Exception {
    BlockingQueue<Thread> ticks = new LinkedBlockingQueue<>();
    Timer timer = new Timer("ticker");
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            ticks.add(currentGoroutine());
          }
        },
        1,
        1);
    assertEquals("ticker", ticks.take().getName());
    Thread thread = ticks.take();
    timer.cancel();
    thread.join();
  }

  @Check
  static void forkJoinWorkersStealJoinAndTerminate() throws Exception {
    ForkJoinPool pool = new ForkJoinPool(8);
    CompletableFuture<Integer> result =
        CompletableFuture.supplyAsync(() -> new Fibonacci(20).invoke(), pool);
    assertEquals(6765, result.get());
    Thread worker = CompletableFuture.supplyAsync(Thread::currentThread, pool).get();
    assertSame(pool, assertInstanceOf(ForkJoinWorkerThread.class, worker).getPool());
    pool.shutdown();
    assertTrue(pool.awaitTermination(1, DAYS));
  }

  @Check
  static void aBlockedForkJoinWorkerGetsASpare() throws Exception {
    ForkJoinPool pool = new ForkJoinPool(1);
    Phaser allThere = new Phaser(11);
    for (int i = 0; i < 10; i++) {
      pool.execute(allThere::arriveAndAwaitAdvance);
      int arrived = i + 1;
      Task.until(() -> allThere.getArrivedParties() == arrived);
    }
    assertEquals(1, allThere.arriveAndAwaitAdvance());
    pool.shutdown();
  }

  @Check
  static void parallelStreamsUseTheCommonPool() {
    long sum =
        LongStream.rangeClosed(1, 20_000)
            .parallel()
            .map(n -> currentGoroutine().isAlive() ? n : 0)
            .sum();
    assertEquals(200_010_000, sum);
  }

  @Check
  static void completableFutureDelaysFire() throws Exception {
    Executor later = CompletableFuture.delayedExecutor(5, MILLISECONDS);
    assertNotNull(CompletableFuture.supplyAsync(ExecutorChecks::currentGoroutine, later).get());
    assertEquals(3, new CompletableFuture<>().completeOnTimeout(3, 5, MILLISECONDS).get());
    Future<Object> never = new CompletableFuture<>().orTimeout(5, MILLISECONDS);
    Throwable cause = assertThrows(ExecutionException.class, never::get).getCause();
    assertInstanceOf(TimeoutException.class, cause);
  }

  @Check
  static void queuesLoseNothingUnderContention() throws Exception {
    List<BlockingQueue<Integer>> queues =
        List.of(new SynchronousQueue<>(), new ArrayBlockingQueue<>(2, true));
    for (BlockingQueue<Integer> queue : queues) {
      LongAdder sum = new LongAdder();
      Task.joinAll(
          Task.startMany(
              8,
              index -> {
                for (int i = 1; i <= 1000; i++) {
                  if (index % 2 == 0) {
                    queue.put(i);
                  } else {
                    sum.add(queue.take());
                  }
                }
              }));
      assertEquals(4 * 500_500, sum.sum());
    }
  }

  @Check
  static void readHoldsAreCountedPerThread() throws Exception {
    ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
    CyclicBarrier allReading = new CyclicBarrier(6);
    Task.joinAll(
        Task.startMany(
            6,
            index -> {
              IntStream.rangeClosed(0, index).forEach(i -> lock.readLock().lock());
              allReading.await();
              assertEquals(index + 1, lock.getReadHoldCount());
              IntStream.rangeClosed(0, index).forEach(i -> lock.readLock().unlock());
            }));
    assertTrue(lock.writeLock().tryLock());
  }

  @Check
  static void aCleanersThreadCanWakeAWaiter() throws Exception {
    CountDownLatch cleaned = new CountDownLatch(1);
    Cleaner.create().register(new Object(), cleaned::countDown);
    do {
      System.gc();
    } while (!cleaned.await(50, MILLISECONDS));
  }

  private static Thread currentGoroutine() {
    Probe.assertGoroutine();
    return Thread.currentThread();
  }
}
