package gmp.it.pools;

import static gmp.it.pools.Pools.fixed;
import static gmp.it.pools.Pools.named;
import static gmp.it.pools.Pools.occupy;
import static gmp.it.pools.Pools.outwaitTheWatcher;
import static gmp.it.pools.Pools.submit;
import static java.util.concurrent.TimeUnit.HOURS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Task;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/** Which pools grow, and how far. */
final class GrowthChecks {
  private GrowthChecks() {}

  @Check
  static void tasksThatKeepEndingGetMoreWorkers() throws Exception {
    ThreadPoolExecutor pool = fixed(4);
    submit(pool, 50_000, () -> Thread.sleep(40));
    Task.until(() -> pool.getPoolSize() >= 32);
    pool.shutdownNow();
  }

  @Check
  static void workersThatReadSocketsAreWaiting() throws Exception {
    ThreadPoolExecutor pool = fixed(2);
    try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
      submit(
          pool,
          16,
          () -> {
            try (Socket socket = new Socket(silent.getInetAddress(), silent.getLocalPort())) {
              assertEquals(-1, socket.getInputStream().read());
            }
          });
      Socket[] peers = new Socket[16];
      for (int i = 0; i < peers.length; i++) {
        peers[i] = silent.accept();
      }
      for (Socket peer : peers) {
        peer.close();
      }
    }
    pool.shutdown();
  }

  @Check
  static void growthStopsAtWidenmax() throws Exception {
    ThreadPoolExecutor pool = fixed(5);
    CountDownLatch gate = occupy(pool, Pools.MOST);
    submit(pool, 50, gate::await);
    outwaitTheWatcher();
    assertEquals(Pools.MOST, pool.getLargestPoolSize());
    pool.shutdownNow();
  }

  @Check(seconds = 60)
  static void workersThatComputeGetNoMore() throws Exception {
    ThreadPoolExecutor pool = fixed(6);
    AtomicBoolean stop = new AtomicBoolean();
    submit(
        pool,
        50,
        () -> {
          while (!stop.get()) {
            Thread.onSpinWait();
          }
        });
    outwaitTheWatcher();
    stop.set(true);
    assertEquals(6, pool.getLargestPoolSize());
    pool.shutdownNow();
  }

  @Check
  static void singleThreadExecutorsAndOtherNamesAreLeftAlone() throws Exception {
    List<ExecutorService> pools =
        List.of(
            Executors.newSingleThreadExecutor(named("wide-")),
            Executors.newSingleThreadScheduledExecutor(named("wide-")),
            fixed(1),
            Pools.of(0, 8, new LinkedBlockingQueue<>()),
            Pools.of(1, 8, new LinkedBlockingQueue<>() {}),
            Executors.newFixedThreadPool(2, named("narrow-")));
    AtomicInteger begun = new AtomicInteger();
    for (ExecutorService pool : pools) {
      submit(
          pool,
          10,
          () -> {
            begun.incrementAndGet();
            new CountDownLatch(1).await();
          });
    }
    Task.until(() -> begun.get() >= 7);
    outwaitTheWatcher();
    assertEquals(7, begun.get());
    pools.forEach(ExecutorService::shutdownNow);
  }

  @Check
  static void aScheduledPoolGrowsOnlyForTasksThatAreDue() throws Exception {
    ScheduledThreadPoolExecutor pool = new ScheduledThreadPoolExecutor(2, named("wide-"));
    for (int i = 0; i < 50; i++) {
      var unused = pool.schedule(() -> {}, 1, HOURS);
    }
    CountDownLatch gate = occupy(pool, 11);
    outwaitTheWatcher();
    assertTrue(pool.getLargestPoolSize() < 22, pool::toString);
    gate.countDown();
    Task.until(() -> pool.getPoolSize() == 2);
    assertEquals(50, pool.shutdownNow().size());
  }
}
