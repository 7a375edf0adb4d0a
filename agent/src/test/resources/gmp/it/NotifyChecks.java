package gmp.it.programs;

import static java.lang.Thread.State.BLOCKED;
import static org.junit.jupiter.api.Assertions.assertEquals;

import gmp.testing.Check;
import gmp.testing.Task;
import java.lang.reflect.Constructor;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.function.Executable;

/**
 * Threads that notify each other while the JDK's unblocker thread is held up, so that each wake-up
 * must go straight to the M. They need one P, and a slice that never ends.
 */
public final class NotifyChecks {
  private static final int TRIPS = 1000;

  @Check(since = 24)
  static void requestsAndRepliesOnTwoMonitors() throws Throwable {
    Mailbox replies = new Mailbox();
    exchange(replies::put, replies::take);
  }

  @Check(since = 24)
  static void theNotifierParksForItsReply() throws Throwable {
    Semaphore replies = new Semaphore(0);
    exchange(replies::release, replies::acquire);
  }

  private static void exchange(Executable reply, Executable awaitReply) throws Throwable {
    Mailbox requests = new Mailbox();
    AtomicInteger served = new AtomicInteger();
    Task server =
        Task.start(
            () -> {
              for (int trip = 0; trip < 2 * TRIPS; trip++) {
                requests.take();
                served.incrementAndGet();
                reply.execute();
              }
            });
    // The first trips load classes, which can move the P to another M.
    Semaphore release = new Semaphore(0);
    for (int trip = 0; trip < 2 * TRIPS; trip++) {
      requests.put();
      awaitReply.execute();
      if (trip == TRIPS) {
        holdUpUnblocker(release);
      }
    }
    release.release();
    server.join();
    assertEquals(2 * TRIPS, served.get());
  }

  /** The unblocker calls a virtual thread's own scheduler, which here makes it wait. */
  private static void holdUpUnblocker(Semaphore release) throws Exception {
    AtomicInteger turns = new AtomicInteger();
    Executor scheduler =
        turn -> {
          if (turns.incrementAndGet() > 1) {
            release.acquireUninterruptibly();
          }
          // A stack as large as this one keeps a thread from being converted.
          new Thread(null, turn, "carrier", 64 << 20).start();
        };
    Constructor<?> builder = Thread.ofVirtual().getClass().getDeclaredConstructor(Executor.class);
    builder.setAccessible(true);
    Object monitor = new Object();
    Runnable enter =
        () -> {
          synchronized (monitor) {
            turns.incrementAndGet();
          }
        };
    synchronized (monitor) {
      Thread virtual = ((Thread.Builder) builder.newInstance(scheduler)).start(enter);
      while (virtual.getState() != BLOCKED) {
        Thread.onSpinWait();
      }
    }
    while (!release.hasQueuedThreads()) {
      Thread.onSpinWait();
    }
  }

  private static final class Mailbox {
    private boolean full;

    synchronized void put() {
      full = true;
      notify();
    }

    synchronized void take() throws InterruptedException {
      while (!full) {
        wait();
      }
      full = false;
    }
  }
}
