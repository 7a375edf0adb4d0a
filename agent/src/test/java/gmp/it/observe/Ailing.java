package gmp.it.observe;

import static java.nio.charset.StandardCharsets.UTF_8;

import gmp.testing.Probe;
import gmp.testing.Task;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.function.Executable;

/**
 * A service with five troubles among 300 idle workers. Its argument says whether its threads are
 * {@code platform} or {@code virtual}. It prints the lines that the tools should name, and answers
 * {@code waits} on its input with the average number of threads that have waited in each convoy.
 */
public final class Ailing {
  static final int CONVOY = 40;
  static final int IDLE = 300;

  private static final ReentrantLock LEDGER = new ReentrantLock();
  private static final Object CATALOG = new Object();
  private static final CountDownLatch NEVER = new CountDownLatch(1);
  private static final Map<String, Integer> LINES = new ConcurrentHashMap<>();
  private static final Meter LOCK_WAITS = new Meter();
  private static final Meter MONITOR_WAITS = new Meter();

  private static ThreadFactory factory = Thread::new;

  private Ailing() {}

  public static void main(String[] args) throws Exception {
    Probe.assertGoroutine();
    if (args[0].equals("virtual")) {
      Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
      factory =
          (ThreadFactory)
              Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
    }
    ((ThreadPoolExecutor) Executors.newFixedThreadPool(IDLE, named("idle-", Thread::new)))
        .prestartAllCoreThreads();
    ExecutorService tellers = Executors.newFixedThreadPool(CONVOY, named("teller-", Thread::new));
    for (int i = 0; i < CONVOY + 5; i++) {
      tellers.execute(() -> forever(Ailing::post));
    }
    for (int i = 0; i < CONVOY; i++) {
      start("reader-" + i, () -> forever(Ailing::browse));
    }
    start("sorter", Ailing::sort);
    deadlock();
    ExecutorService handlers = Executors.newFixedThreadPool(8, named("handler-", Thread::new));
    start(
        "acceptor",
        () ->
            forever(
                () -> {
                  handlers.submit(Ailing::handle).get();
                  Thread.sleep(40);
                }));
    Task.until(() -> LINES.size() == 9);
    LINES.forEach((name, line) -> System.out.println(name + "=" + line));
    System.out.println("ready");
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String tag = input.readLine(); tag != null; tag = input.readLine()) {
      System.out.println(tag + "=" + LOCK_WAITS.average() + " " + MONITOR_WAITS.average());
    }
    System.exit(0);
  }

  private static void post() throws InterruptedException {
    LOCK_WAITS.change(1);
    mark("lock", LEDGER).lock();
    try {
      LOCK_WAITS.change(-1);
      Thread.sleep(mark("lockHolder", 5));
    } finally {
      LEDGER.unlock();
    }
  }

  private static void browse() throws InterruptedException {
    MONITOR_WAITS.change(1);
    synchronized (mark("monitor", CATALOG)) {
      MONITOR_WAITS.change(-1);
      Thread.sleep(mark("monitorHolder", 5));
    }
  }

  private static void sort() {
    long[] shuffled = new Random(1).longs(200_000).toArray();
    while (true) {
      Arrays.sort(mark("hog", shuffled.clone()));
    }
  }

  /** A monitor, a lock and a join in one ring. */
  private static void deadlock() throws Exception {
    Object monitor = new Object();
    ReentrantLock lock = new ReentrantLock();
    CountDownLatch held = new CountDownLatch(2);
    Thread entering =
        start(
            "entering",
            () -> {
              held.await();
              synchronized (mark("entering", monitor)) {
                throw new AssertionError("no deadlock");
              }
            });
    Thread locking =
        start(
            "locking",
            () -> {
              synchronized (monitor) {
                held.countDown();
                held.await();
                mark("locking", lock).lock();
              }
            });
    Thread joining =
        start(
            "joining",
            () -> {
              lock.lock();
              held.countDown();
              mark("joining", entering).join();
            });
    Task.until(
        () ->
            entering.getState() == Thread.State.BLOCKED
                && lock.hasQueuedThread(locking)
                && joining.getState() == Thread.State.WAITING);
  }

  private static void handle() {
    Thread session = factory.newThread(new Session());
    session.setName("session-" + System.nanoTime());
    mark("leak", session).start();
  }

  private static final class Session implements Runnable {
    @Override
    public void run() {
      forever(NEVER::await);
    }
  }

  /** Notes the caller's line. */
  private static <T> T mark(String name, T value) {
    if (!LINES.containsKey(name)) {
      LINES.put(name, new Throwable().getStackTrace()[1].getLineNumber());
    }
    return value;
  }

  private static Thread start(String name, Executable body) {
    Thread thread = Task.start(factory, body).thread();
    thread.setName(name);
    return thread;
  }

  private static ThreadFactory named(String prefix, ThreadFactory maker) {
    AtomicInteger count = new AtomicInteger();
    return task -> {
      Thread thread = maker.newThread(task);
      thread.setName(prefix + count.incrementAndGet());
      return thread;
    };
  }

  private static void forever(Executable step) {
    try {
      while (true) {
        step.execute();
      }
    } catch (Throwable failure) {
      throw new AssertionError(failure);
    }
  }

  /** Sums the time that threads wait, including the waits that have not ended. */
  private static final class Meter {
    private record Reading(long at, int waiting, long nanos) {
      Reading then(int change) {
        long now = System.nanoTime();
        return new Reading(now, waiting + change, nanos + waiting * (now - at));
      }
    }

    private final AtomicReference<Reading> reading =
        new AtomicReference<>(new Reading(System.nanoTime(), 0, 0));
    private Reading last = reading.get();

    void change(int by) {
      reading.updateAndGet(old -> old.then(by));
    }

    /** Since the last call. */
    double average() {
      Reading before = last;
      last = reading.get().then(0);
      return (double) (last.nanos - before.nanos) / (last.at - before.at);
    }
  }
}
