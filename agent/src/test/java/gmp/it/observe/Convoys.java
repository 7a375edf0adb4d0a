package gmp.it.observe;

import gmp.testing.Probe;
import gmp.testing.Task;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.function.Executable;

/**
 * A service with 300 idle workers. When told to, it has a lock convoy, a monitor convoy and a hog
 * inside the JDK, and prints their lines and its own measure of the waits.
 */
public final class Convoys {
  static final int IDLE = 300;
  static final int IN_CONVOY = 20;
  static final String LAST_THREAD = "the-last-thread";

  private static final long SPIN_NANOS = 150_000_000;
  private static final int TURNS = 4;
  private static final int HOLD_MILLIS = 12;

  private static final ReentrantLock LOCK = new ReentrantLock();
  private static final Ledger LEDGER = new Ledger();
  private static final Object BELL = new Object();
  private static final AtomicLong LOCK_WAIT = new AtomicLong();
  private static final AtomicLong MONITOR_WAIT = new AtomicLong();
  private static final CountDownLatch TROUBLES = new CountDownLatch(2 * IN_CONVOY + 2);

  private static ThreadFactory threads = Thread::new;
  private static volatile int lockLine;
  private static volatile int monitorLine;
  private static volatile int sortLine;
  private static boolean rung;

  private Convoys() {}

  public static void main(String[] args) throws Exception {
    Probe.assertGoroutine();
    if (args.length > 0) {
      Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
      threads =
          (ThreadFactory)
              Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
    }
    ((ThreadPoolExecutor) Executors.newFixedThreadPool(IDLE)).prestartAllCoreThreads();
    Task listener = start("listener", Convoys::awaitBell);
    BufferedReader in =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    // Loads what a convoy needs. A wait for a class would run into the wait for the monitor.
    Task.joinAll(List.of(start("rehearsal", () -> monitorLine = line())));
    System.out.println("ready");
    in.readLine();

    List<Task> all = new ArrayList<>();
    all.add(start("sorter", Convoys::sort));
    all.add(start("spinner-1", Convoys::spin));
    all.add(start("spinner-2", Convoys::spin));
    for (int i = 0; i < IN_CONVOY; i++) {
      all.add(start("locker-" + i, Convoys::lock));
      all.add(start("enterer-" + i, Convoys::enter));
    }
    Task.joinAll(all);
    synchronized (BELL) {
      rung = true;
      BELL.notifyAll();
    }
    Task.joinAll(List.of(listener));
    System.gc();
    Task.joinAll(List.of(start(LAST_THREAD, () -> {})));
    System.out.printf(
        "lockWait=%s%nmonitorWait=%s%nlockLine=%s%nmonitorLine=%s%nsortLine=%s%ndone%n",
        LOCK_WAIT, MONITOR_WAIT, lockLine, monitorLine, sortLine);
    in.readLine();
    System.exit(0);
  }

  private static Task start(String name, Executable body) {
    return Task.start(
        task -> {
          Thread thread = threads.newThread(task);
          thread.setName(name);
          return thread;
        },
        () -> {
          Probe.assertGoroutine();
          body.execute();
        });
  }

  private static void lock() throws InterruptedException {
    for (int i = 0; i < TURNS; i++) {
      lockLine = line() + 2;
      long began = System.nanoTime();
      LOCK.lock();
      try {
        LOCK_WAIT.addAndGet(System.nanoTime() - began);
        Thread.sleep(HOLD_MILLIS);
      } finally {
        LOCK.unlock();
      }
    }
    TROUBLES.countDown();
  }

  private static void enter() throws InterruptedException {
    for (int i = 0; i < TURNS; i++) {
      monitorLine = line() + 2;
      long began = System.nanoTime();
      synchronized (LEDGER) {
        MONITOR_WAIT.addAndGet(System.nanoTime() - began);
        Thread.sleep(HOLD_MILLIS);
      }
    }
    TROUBLES.countDown();
  }

  /** It outlasts the others, so that it has computed for longest however the OS shares the CPUs. */
  private static void sort() {
    int[] shuffled = new Random(1).ints(400_000).toArray();
    sortLine = line() + 3;
    for (int after = 0; after < 10; after += TROUBLES.getCount() == 0 ? 1 : 0) {
      int[] copy = shuffled.clone();
      Arrays.sort(copy);
    }
  }

  private static void spin() {
    long began = System.nanoTime();
    while (System.nanoTime() - began < SPIN_NANOS) {
      // It only computes.
    }
    TROUBLES.countDown();
  }

  private static void awaitBell() throws InterruptedException {
    synchronized (BELL) {
      while (!rung) {
        BELL.wait();
      }
    }
  }

  private static int line() {
    return new Throwable().getStackTrace()[1].getLineNumber();
  }

  private static final class Ledger {}
}
