package gmp.it.programs;

import static java.lang.Thread.State.BLOCKED;
import static java.lang.Thread.State.RUNNABLE;
import static java.lang.Thread.State.TIMED_WAITING;
import static java.lang.Thread.State.WAITING;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Task;
import java.lang.reflect.Method;
import java.net.SocketTimeoutException;
import java.nio.channels.Selector;
import java.util.List;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.function.Executable;

/**
 * A thread's permit belongs to the program. Virtual threads sleep, join and wait for sockets by
 * parking, and so use up or leave a permit where a platform thread does neither.
 */
public final class PermitChecks {
  private static final long PROBE_NANOS = MILLISECONDS.toNanos(30);

  private PermitChecks() {}

  @Check
  static void aNewThreadHasNoPermit() throws Exception {
    Task.joinAll(Task.startMany(10, index -> assertNoPermit()));
  }

  @Check
  static void anUnparkBeforeStartIsLostAndOneAfterIsKept() throws Exception {
    ThreadFactory unparkedEarly =
        body -> {
          Thread thread = new Thread(body);
          LockSupport.unpark(thread);
          return thread;
        };
    Task.start(unparkedEarly, PermitChecks::assertNoPermit).join();
    for (int i = 0; i < 200; i++) {
      Thread thread = new Thread(LockSupport::park);
      thread.start();
      LockSupport.unpark(thread);
      thread.join();
      LockSupport.unpark(thread);
    }
  }

  @Check
  static void permitsDoNotAddUp() {
    LockSupport.unpark(Thread.currentThread());
    LockSupport.unpark(Thread.currentThread());
    LockSupport.park();
    assertNoPermit();
  }

  @Check
  static void sleepLeavesThePermit() throws Throwable {
    assertLeavesThePermit(() -> Thread.sleep(5));
  }

  @Check
  static void yieldLeavesThePermit() throws Throwable {
    assertLeavesThePermit(Thread::yield);
  }

  @Check
  static void joinLeavesThePermit() throws Throwable {
    assertLeavesThePermit(() -> Task.start(() -> Thread.sleep(5)).join());
  }

  @Check
  static void waitLeavesThePermit() throws Throwable {
    Object monitor = new Object();
    assertLeavesThePermit(
        () -> {
          synchronized (monitor) {
            MILLISECONDS.timedWait(monitor, 5);
          }
        });
  }

  @Check
  static void aContendedMonitorLeavesThePermit() throws Throwable {
    Object monitor = new Object();
    Thread self = Thread.currentThread();
    assertLeavesThePermit(
        () -> {
          AtomicBoolean held = new AtomicBoolean();
          Task.start(
              () -> {
                synchronized (monitor) {
                  held.set(true);
                  Task.until(() -> self.getState() == BLOCKED);
                  held.set(false);
                }
              });
          Task.until(held::get);
          synchronized (monitor) {
            assertFalse(held.get());
          }
        });
  }

  @Check
  static void aSocketReadLeavesThePermit() throws Throwable {
    try (Link link = Link.open()) {
      assertLeavesThePermit(
          () -> {
            Task.start(
                () -> {
                  Thread.sleep(10);
                  link.far().getOutputStream().write(1);
                });
            assertEquals(1, link.near().getInputStream().read());
          });
      link.near().setSoTimeout(5);
      assertLeavesThePermit(
          () -> assertThrows(SocketTimeoutException.class, link.near().getInputStream()::read));
    }
  }

  @Check
  static void selectLeavesThePermit() throws Throwable {
    try (Selector selector = Selector.open()) {
      assertLeavesThePermit(() -> assertEquals(0, selector.select(5)));
    }
  }

  @Check
  static void anUnparkDuringSleepIsKeptAndDoesNotEndIt() throws Exception {
    Task sleeper =
        Task.start(
            () -> {
              long start = System.nanoTime();
              Thread.sleep(100);
              assertTrue(System.nanoTime() - start >= MILLISECONDS.toNanos(100));
              LockSupport.park();
            });
    Task.until(() -> sleeper.thread().getState() != RUNNABLE);
    LockSupport.unpark(sleeper.thread());
    sleeper.join();
  }

  @Check
  static void anInterruptEndsEveryParkAndStaysSet() throws Exception {
    Task.start(
            () -> {
              while (!Thread.currentThread().isInterrupted()) {
                LockSupport.park();
              }
              LockSupport.park();
              LockSupport.parkNanos(Long.MAX_VALUE);
              LockSupport.parkUntil(Long.MAX_VALUE);
              assertTrue(Thread.interrupted());
            })
        .awaitState(WAITING)
        .interruptAndJoin();
  }

  @Check
  static void theBlockerIsVisibleWhileParked() throws Exception {
    Object blocker = new Object();
    Task task = Task.start(() -> LockSupport.parkNanos(blocker, Long.MAX_VALUE));
    assertSame(blocker, LockSupport.getBlocker(task.awaitState(TIMED_WAITING).thread()));
    LockSupport.unpark(task.thread());
    task.join();
    assertNull(LockSupport.getBlocker(task.thread()));
  }

  @Check
  static void timesInThePastReturnAtOnce() {
    LockSupport.parkNanos(Long.MIN_VALUE);
    LockSupport.parkUntil(0);
    LockSupport.parkUntil(System.currentTimeMillis() - 1);
    assertThrows(IllegalArgumentException.class, () -> Thread.sleep(-1));
    Thread.currentThread().interrupt();
    assertThrows(InterruptedException.class, () -> Thread.sleep(0));
    assertFalse(Thread.interrupted());
  }

  @Check
  static void unsafeParkAndLockSupportShareThePermit() throws Exception {
    Class<?> type = Class.forName("sun.misc.Unsafe");
    var field = type.getDeclaredField("theUnsafe");
    field.setAccessible(true);
    Object unsafe = field.get(null);
    Method park = type.getMethod("park", boolean.class, long.class);
    Method unpark = type.getMethod("unpark", Object.class);

    Task raw = Task.start(() -> park.invoke(unsafe, false, 0L)).awaitState(WAITING);
    LockSupport.unpark(raw.thread());
    Task usual = Task.start(LockSupport::park).awaitState(WAITING);
    unpark.invoke(unsafe, usual.thread());
    Task.joinAll(List.of(raw, usual));
  }

  /** If {@code wait} uses up the permit, this hangs. */
  private static void assertLeavesThePermit(Executable wait) throws Throwable {
    LockSupport.unpark(Thread.currentThread());
    wait.execute();
    LockSupport.park();
    wait.execute();
    assertNoPermit();
  }

  /** A lower bound on a wait, which a slow machine cannot break. */
  private static void assertNoPermit() {
    long start = System.nanoTime();
    LockSupport.parkNanos(PROBE_NANOS);
    assertTrue(System.nanoTime() - start >= PROBE_NANOS / 2, "park found a permit");
  }
}
