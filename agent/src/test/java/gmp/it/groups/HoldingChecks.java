package gmp.it.groups;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.Group;
import gmp.testing.Check;
import gmp.testing.Task;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.function.Executable;

/**
 * That a limit stops a thread, and that it does not stop one which holds another up. The limit is
 * so low that a check which depends on the wrong one would take minutes.
 */
final class HoldingChecks {
  private static final double CRAWL = 0.001;
  private static final long WORK_NANOS = 100_000_000;
  private static final CountDownLatch INITIALIZING = new CountDownLatch(1);

  private static volatile long sink;

  private HoldingChecks() {}

  private static Group start(String name, Executable body) {
    Group group = Group.named(name);
    Thread thread =
        new Thread(
            () -> {
              try {
                body.execute();
              } catch (Throwable e) {
                throw new AssertionError(e);
              }
            },
            name);
    thread.setDaemon(true);
    group.run(thread::start);
    return group;
  }

  /** Slows the caller's group to a crawl, waits to be overtaken, and computes. */
  private static void work(CountDownLatch began) {
    Group group = Group.current().limit(CRAWL);
    began.countDown();
    long end = group.usage().cpu().toNanos() + WORK_NANOS;
    while (group.usage().cpu().toNanos() < end) {
      sink = end;
    }
  }

  private static void awaitThrottle(String name, CountDownLatch began) throws Exception {
    began.await();
    Task.until(() -> Group.named(name).usage().throttled().toMillis() > 20);
  }

  private static void overtake(String name, Lock held, Lock wanted) throws Exception {
    CountDownLatch began = new CountDownLatch(1);
    start(
        name,
        () -> {
          held.lock();
          try {
            work(began);
          } finally {
            held.unlock();
          }
        });
    awaitThrottle(name, began);
    assertTrue(wanted.tryLock(1, TimeUnit.HOURS));
  }

  @Check
  static void theHolderOfALockRuns() throws Exception {
    Lock lock = new ReentrantLock();
    overtake("lock", lock, lock);
  }

  @Check
  static void theHolderOfAReadLockRuns() throws Exception {
    ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
    overtake("reader", lock.readLock(), lock.writeLock());
  }

  @Check
  static void theHolderOfAMonitorRuns() throws Exception {
    Object monitor = new Object();
    CountDownLatch began = new CountDownLatch(1);
    start(
        "monitor",
        () -> {
          synchronized (monitor) {
            work(began);
          }
        });
    awaitThrottle("monitor", began);
    synchronized (monitor) {
      assertTrue(Thread.holdsLock(monitor));
    }
  }

  private static final class Slow {
    static final int VALUE;

    static {
      work(INITIALIZING);
      VALUE = 42;
    }
  }

  @Check
  static void aClassInitializerRuns() throws Exception {
    start("initializer", () -> sink = Slow.VALUE);
    awaitThrottle("initializer", INITIALIZING);
    assertEquals(42, Slow.VALUE);
  }

  /** The task never returns from the JDK, so only a check there can stop it. */
  private static void assertStops(String name, Executable endless) throws Exception {
    Group group = start(name, endless);
    Task.until(() -> group.usage().cpu().toMillis() > 100);
    group.limit(CRAWL);
    Thread hog =
        Thread.getAllStackTraces().keySet().stream()
            .filter(thread -> thread.getName().equals(name))
            .findAny()
            .orElseThrow();
    Task.until(
        () -> {
          long before = ManagementFactory.getThreadMXBean().getThreadCpuTime(hog.getId());
          Thread.sleep(100);
          return ManagementFactory.getThreadMXBean().getThreadCpuTime(hog.getId()) == before;
        });
    assertTrue(hog.isAlive());
  }

  @Check
  static void aStreamIsStopped() throws Exception {
    assertStops("stream", () -> sink = LongStream.range(0, 1L << 60).map(n -> (n * n) >>> 7).sum());
  }

  @Check
  static void aRegularExpressionIsStopped() throws Exception {
    assertStops("regex", () -> sink = Pattern.matches("(.*a){25}b\\1", "a".repeat(80)) ? 1 : 0);
  }

  @Check
  static void aPowerIsStopped() throws Exception {
    assertStops("power", () -> sink = BigInteger.valueOf(3).pow(200_000_000).bitLength());
  }

  @Check
  static void theJdkComputesAsBefore() throws Exception {
    long[] numbers = LongStream.range(0, 100_000).map(n -> n * 7919 % 100_000).toArray();
    Arrays.sort(numbers);
    assertTrue(Arrays.equals(LongStream.range(0, 100_000).toArray(), numbers));
    try (OutputStream out = new GZIPOutputStream(OutputStream.nullOutputStream())) {
      out.write(new byte[100_000]);
    }
  }
}
