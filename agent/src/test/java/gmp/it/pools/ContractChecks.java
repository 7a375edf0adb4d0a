package gmp.it.pools;

import static gmp.it.pools.Pools.fixed;
import static gmp.it.pools.Pools.occupy;
import static gmp.it.pools.Pools.outwaitTheWatcher;
import static gmp.it.pools.Pools.submit;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Task;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;

/** What a program sees of a widened pool. */
final class ContractChecks {
  private ContractChecks() {}

  @Check
  static void poolsKeepTheirSettingsAndShrinkAgain() throws Exception {
    ThreadPoolExecutor fixed = fixed(3);
    ThreadPoolExecutor elastic = Pools.of(3, 20, new ArrayBlockingQueue<>(100));
    CountDownLatch first = occupy(fixed, 40);
    CountDownLatch second = occupy(elastic, 40);
    assertEquals(List.of(3, 3), List.of(fixed.getCorePoolSize(), fixed.getMaximumPoolSize()));
    assertEquals(40, fixed.getActiveCount());
    first.countDown();
    second.countDown();
    Task.until(() -> fixed.getPoolSize() == 3 && elastic.getPoolSize() == 3);
    assertEquals(40, fixed.getCompletedTaskCount());
    occupy(fixed, 10).countDown();
    fixed.shutdown();
    elastic.shutdown();
  }

  @Check
  static void aPoolShrinksToTheSizeThatWasSetMeanwhile() throws Exception {
    ThreadPoolExecutor pool = fixed(4);
    CountDownLatch gate = occupy(pool, 20);
    assertThrows(IllegalArgumentException.class, () -> pool.setCorePoolSize(5));
    pool.setMaximumPoolSize(7);
    pool.setCorePoolSize(7);
    gate.countDown();
    Task.until(() -> pool.getPoolSize() == 7);
    assertEquals(7, pool.getCorePoolSize());
    pool.shutdown();
  }

  @Check
  static void aPoolThatIsSetToOneThreadRunsItsNextTasksInTurn() throws Exception {
    ThreadPoolExecutor pool = fixed(4);
    CountDownLatch gate = occupy(pool, 20);
    pool.setCorePoolSize(1);
    pool.setMaximumPoolSize(1);
    AtomicInteger running = new AtomicInteger();
    AtomicInteger most = new AtomicInteger();
    submit(
        pool,
        20,
        () -> {
          most.accumulateAndGet(running.incrementAndGet(), Math::max);
          Thread.sleep(20);
          running.decrementAndGet();
        });
    gate.countDown();
    pool.shutdown();
    assertTrue(pool.awaitTermination(1, MINUTES));
    assertEquals(1, most.get());
  }

  @Check
  static void queuedTasksGetWorkersAfterShutdown() throws Exception {
    ThreadPoolExecutor pool = fixed(2);
    CountDownLatch all = new CountDownLatch(12);
    submit(
        pool,
        12,
        () -> {
          all.countDown();
          all.await();
        });
    pool.shutdown();
    assertTrue(pool.awaitTermination(1, MINUTES));
    assertEquals(12, pool.getCompletedTaskCount());
  }

  @Check
  static void shutdownNowInterruptsTheAddedWorkers() throws Exception {
    ThreadPoolExecutor pool = fixed(2);
    var unusedGate = occupy(pool, 12);
    assertEquals(List.of(), pool.shutdownNow());
    assertTrue(pool.awaitTermination(1, MINUTES));
  }

  @Check
  static void aFullQueueStillRejects() throws Exception {
    ThreadPoolExecutor pool = Pools.of(4, 4, new ArrayBlockingQueue<>(Pools.MOST));
    CountDownLatch gate = occupy(pool, Pools.MOST);
    submit(pool, Pools.MOST, gate::await);
    assertThrows(RejectedExecutionException.class, () -> pool.execute(() -> {}));
    assertEquals(Pools.MOST, pool.shutdownNow().size());
  }

  @Check
  static void addedWorkersInheritWhatTheOthersDid() throws Exception {
    InheritableThreadLocal<String> tenant = new InheritableThreadLocal<>();
    tenant.set("acme");
    Thread.currentThread().setContextClassLoader(new ClassLoader() {});
    Thread.currentThread().setPriority(3);
    Set<List<Object>> seen = ConcurrentHashMap.newKeySet();
    ThreadPoolExecutor pool = fixed(2);
    CountDownLatch all = new CountDownLatch(12);
    submit(
        pool,
        12,
        () -> {
          seen.add(inheritance(tenant));
          all.countDown();
          all.await();
        });
    all.await();
    assertEquals(Set.of(inheritance(tenant)), seen);
    pool.shutdown();
  }

  private static List<Object> inheritance(ThreadLocal<String> local) {
    Thread self = Thread.currentThread();
    return Arrays.asList(
        local.get(),
        self.getContextClassLoader(),
        self.getThreadGroup(),
        self.getPriority(),
        self.isDaemon());
  }

  @Check
  static void aDroppedPoolIsCollected() throws Exception {
    WeakReference<?> dropped = widenAndDrop();
    Task.until(
        () -> {
          System.gc();
          Thread.sleep(50);
          return dropped.get() == null;
        });
  }

  private static WeakReference<?> widenAndDrop() throws InterruptedException {
    ThreadPoolExecutor pool = fixed(2);
    pool.setKeepAliveTime(10, MILLISECONDS);
    pool.allowCoreThreadTimeOut(true);
    occupy(pool, 8).countDown();
    return new WeakReference<>(pool);
  }

  @Check
  static void aFactoryThatRefusesEndsTheGrowth() throws Exception {
    ThreadPoolExecutor pool = fixed(2);
    AtomicInteger made = new AtomicInteger();
    pool.setThreadFactory(body -> made.incrementAndGet() > 5 ? null : new Thread(body, "wide-0"));
    CountDownLatch gate = occupy(pool, 5);
    submit(pool, 5, gate::await);
    outwaitTheWatcher();
    assertEquals(5, pool.getPoolSize());
    gate.countDown();
    Task.until(() -> pool.getCompletedTaskCount() == 10);
    pool.shutdown();
  }
}
