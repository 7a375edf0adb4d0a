package gmp.it.pools;

import static java.util.concurrent.TimeUnit.MINUTES;

import gmp.testing.Probe;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.function.Executable;

/** Pools and tasks for programs that run with {@link #OPTIONS}. */
final class Pools {
  static final int MOST = 96;
  static final String OPTIONS = "widen=wide-*,widenmax=" + MOST;

  private Pools() {}

  static ThreadFactory named(String prefix) {
    AtomicInteger serial = new AtomicInteger();
    return body -> new Thread(body, prefix + serial.incrementAndGet());
  }

  static ThreadPoolExecutor fixed(int size) {
    return of(size, size, new LinkedBlockingQueue<>());
  }

  /** Its idle workers beyond the core would stay for an hour. */
  static ThreadPoolExecutor of(int core, int maximum, BlockingQueue<Runnable> queue) {
    return new ThreadPoolExecutor(core, maximum, 60, MINUTES, queue, named("wide-"));
  }

  static void submit(Executor pool, int count, Executable body) {
    for (int i = 0; i < count; i++) {
      pool.execute(
          () -> {
            try {
              Probe.assertGoroutine();
              body.execute();
            } catch (InterruptedException stopped) {
              Thread.currentThread().interrupt();
            } catch (Throwable e) {
              throw new AssertionError(e);
            }
          });
    }
  }

  /** Returns once this many tasks are waiting in the pool at once. The result lets them end. */
  static CountDownLatch occupy(Executor pool, int count) throws InterruptedException {
    CountDownLatch begun = new CountDownLatch(count);
    CountDownLatch gate = new CountDownLatch(1);
    submit(
        pool,
        count,
        () -> {
          begun.countDown();
          gate.await();
        });
    begun.await();
    return gate;
  }

  /** Returns once another pool has doubled several times, so any that was going to grow has. */
  static void outwaitTheWatcher() throws InterruptedException {
    ThreadPoolExecutor clock = fixed(2);
    occupy(clock, 32).countDown();
    clock.shutdown();
  }
}
