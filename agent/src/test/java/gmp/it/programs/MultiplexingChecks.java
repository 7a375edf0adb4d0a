package gmp.it.programs;

import static java.util.concurrent.TimeUnit.DAYS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Probe;
import gmp.testing.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Phaser;
import java.util.stream.IntStream;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.function.ThrowingConsumer;

/** Seen from the kernel, many waiting threads need few OS threads. Continuations engine only. */
public final class MultiplexingChecks {
  private static final int FEW = 64;

  private MultiplexingChecks() {}

  @Check
  static void parkedThreads() throws Throwable {
    CountDownLatch gate = new CountDownLatch(1);
    assertMultiplexed(10_000, index -> gate.await(), gate::countDown);
  }

  @Check
  static void sleepingAndJoiningThreads() throws Throwable {
    Task sleeper = Task.start(() -> assertThrows(InterruptedException.class, () -> DAYS.sleep(1)));
    assertMultiplexed(
        500,
        index -> {
          sleeper.join();
          Thread.sleep(20);
        },
        sleeper::interruptAndJoin);
  }

  @Check(since = 24)
  static void threadsThatHoldOrWaitForAMonitor() throws Throwable {
    Object monitor = new Object();
    CountDownLatch gate = new CountDownLatch(1);
    assertMultiplexed(
        500,
        index -> {
          synchronized (monitor) {
            gate.await();
          }
        },
        gate::countDown);
  }

  @Check
  static void socketReaders() throws Throwable {
    List<Link> links = new ArrayList<>();
    while (links.size() < 400) {
      links.add(Link.open());
    }
    assertMultiplexed(
        links.size(),
        index -> assertEquals(6, links.get(index).near().getInputStream().read()),
        () -> {
          for (Link link : links) {
            link.far().getOutputStream().write(6);
          }
        });
  }

  @Check
  static void idleForkJoinWorkers() throws Exception {
    ForkJoinPool pool = new ForkJoinPool(200);
    Phaser allThere = new Phaser(201);
    IntStream.range(0, 200).forEach(i -> pool.execute(allThere::arriveAndAwaitAdvance));
    allThere.arriveAndAwaitAdvance();
    Task.until(pool::isQuiescent);
    assertTrue(Probe.osThreads() < FEW, Probe.osThreads() + " OS threads");
  }

  private static void assertMultiplexed(
      int count, ThrowingConsumer<Integer> waits, Executable release) throws Throwable {
    CountDownLatch started = new CountDownLatch(count);
    List<Task> tasks =
        Task.startMany(
            count,
            index -> {
              started.countDown();
              waits.accept(index);
            });
    started.await();
    int osThreads = Probe.osThreads();
    release.execute();
    Task.joinAll(tasks);
    assertTrue(osThreads < FEW, osThreads + " OS threads for " + count);
  }
}
