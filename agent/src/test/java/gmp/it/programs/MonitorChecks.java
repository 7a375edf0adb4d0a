package gmp.it.programs;

import static java.lang.Thread.State.BLOCKED;
import static java.lang.Thread.State.TIMED_WAITING;
import static java.lang.Thread.State.WAITING;
import static java.util.concurrent.TimeUnit.DAYS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Task;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** {@code synchronized}, {@code wait} and {@code notify}. */
@SuppressWarnings("WaitNotInLoop") // A single wait is what these checks look at.
public final class MonitorChecks {
  private MonitorChecks() {}

  @Check
  static void ownershipSurvivesBlockingAndExcludesOthers() throws Exception {
    Object monitor = new Object();
    int[] count = {0};
    Task.joinAll(
        Task.startMany(
            8,
            index -> {
              for (int i = 0; i < 200; i++) {
                assertFalse(Thread.holdsLock(monitor));
                synchronized (monitor) {
                  int before = count[0];
                  Thread.yield();
                  LockSupport.parkNanos(1);
                  assertTrue(Thread.holdsLock(monitor));
                  count[0] = before + 1;
                }
              }
            }));
    assertEquals(1600, count[0]);
  }

  @Check
  static void waitNeedsTheMonitorAndAValidTime() {
    Object monitor = new Object();
    assertThrows(IllegalMonitorStateException.class, monitor::wait);
    assertThrows(IllegalMonitorStateException.class, monitor::notify);
    synchronized (monitor) {
      assertThrows(IllegalArgumentException.class, () -> monitor.wait(-1));
    }
  }

  @Check
  static void anInterruptedWaitThrowsOnlyOnceItHasTheMonitorBack() throws Exception {
    Object monitor = new Object();
    Task waiter =
        Task.start(
            () -> {
              synchronized (monitor) {
                assertThrows(InterruptedException.class, monitor::wait);
                assertTrue(Thread.holdsLock(monitor));
                assertFalse(Thread.currentThread().isInterrupted());
              }
            });
    waiter.awaitState(WAITING);
    synchronized (monitor) {
      waiter.thread().interrupt();
      waiter.awaitState(BLOCKED);
    }
    waiter.join();
  }

  @Check
  static void aPendingInterruptEndsWaitAtOnce() {
    Object monitor = new Object();
    Thread.currentThread().interrupt();
    synchronized (monitor) {
      assertThrows(InterruptedException.class, monitor::wait);
    }
    assertFalse(Thread.interrupted());
  }

  @Check
  static void notifyWakesOneAndNotifyAllTheRest() throws Exception {
    Object monitor = new Object();
    AtomicInteger woken = new AtomicInteger();
    List<Task> waiters =
        Task.startMany(
            5,
            index -> {
              synchronized (monitor) {
                monitor.wait(DAYS.toMillis(1));
                woken.incrementAndGet();
              }
            });
    for (Task waiter : waiters) {
      waiter.awaitState(TIMED_WAITING);
      LockSupport.unpark(waiter.thread());
    }
    synchronized (monitor) {
      monitor.notify();
    }
    Task.until(() -> woken.get() > 0);
    Thread.sleep(20);
    synchronized (monitor) {
      assertEquals(1, woken.get());
      monitor.notifyAll();
    }
    Task.joinAll(waiters);
  }

  @Check
  static void waitReleasesEveryHoldOfOneMonitorAndNoOther() throws Exception {
    Object outer = new Object();
    Object inner = new Object();
    Task waiter =
        Task.start(
            () -> {
              synchronized (outer) {
                synchronized (inner) {
                  waitInside(inner);
                  assertTrue(Thread.holdsLock(inner));
                }
              }
            });
    waiter.awaitState(WAITING);
    Task rival =
        Task.start(
            () -> {
              synchronized (outer) {
                assertFalse(Thread.holdsLock(inner));
              }
            });
    rival.awaitState(BLOCKED);
    synchronized (inner) {
      inner.notifyAll();
    }
    Task.joinAll(List.of(waiter, rival));
  }

  @Check
  static void aTokenGoesRoundARingWhileTimeOutsRace() throws Exception {
    Object monitor = new Object();
    int[] turn = {0};
    Task.joinAll(
        Task.startMany(
            4,
            seat -> {
              for (int lap = 0; lap < 1000; lap++) {
                synchronized (monitor) {
                  while (turn[0] % 4 != seat) {
                    monitor.wait(seat % 2);
                  }
                  turn[0]++;
                  monitor.notifyAll();
                }
              }
            }));
    assertEquals(4000, turn[0]);
  }

  @Check
  static void anInterruptThatRacesWithNotifyIsSeenExactlyOnce() throws Exception {
    Object monitor = new Object();
    AtomicInteger sent = new AtomicInteger();
    AtomicInteger seen = new AtomicInteger();
    int rounds = 2000;
    Task waiter =
        Task.start(
            () -> {
              while (seen.get() < rounds) {
                try {
                  waitInside(monitor);
                  if (!Thread.interrupted()) {
                    continue;
                  }
                } catch (InterruptedException e) {
                  assertFalse(Thread.currentThread().isInterrupted());
                }
                int interrupts = sent.get();
                assertEquals(interrupts, seen.incrementAndGet());
              }
            });
    while (sent.get() < rounds && waiter.thread().isAlive()) {
      synchronized (monitor) {
        monitor.notifyAll();
      }
      int round = sent.incrementAndGet();
      waiter.thread().interrupt();
      while (seen.get() < round && waiter.thread().isAlive()) {
        Thread.yield();
      }
    }
    waiter.join();
  }

  private static void waitInside(Object monitor) throws InterruptedException {
    synchronized (monitor) {
      monitor.wait();
    }
  }
}
