package gmp.it.programs;

import static java.lang.Thread.State.BLOCKED;
import static java.lang.Thread.State.NEW;
import static java.lang.Thread.State.RUNNABLE;
import static java.lang.Thread.State.TERMINATED;
import static java.lang.Thread.State.TIMED_WAITING;
import static java.lang.Thread.State.WAITING;
import static java.util.concurrent.TimeUnit.DAYS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Probe;
import gmp.testing.Task;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.function.Executable;

/** Starting, joining, ending, groups and uncaught exceptions. */
public final class LifecycleChecks {
  private static final int LAPS = 10;

  private LifecycleChecks() {}

  @Check
  static void statesFollowWhatTheThreadDoes() throws Exception {
    assertEquals(NEW, new Thread(() -> {}).getState());
    Object monitor = new Object();
    Semaphore gate = new Semaphore(0);
    AtomicBoolean spin = new AtomicBoolean(true);
    Task task;
    synchronized (monitor) {
      task =
          Task.start(
              () -> {
                gate.acquire();
                assertThrows(InterruptedException.class, () -> Thread.sleep(Long.MAX_VALUE));
                synchronized (monitor) {
                  while (spin.get()) {
                    Thread.onSpinWait();
                  }
                }
              });
      task.awaitState(WAITING);
      gate.release();
      task.awaitState(TIMED_WAITING).thread().interrupt();
      task.awaitState(BLOCKED);
    }
    task.awaitState(RUNNABLE);
    spin.set(false);
    task.join();
    assertEquals(TERMINATED, task.thread().getState());
  }

  @Check
  static void aStartedThreadIsAliveAndCannotStartAgain() throws Exception {
    Semaphore gate = new Semaphore(0);
    Task task = Task.start(gate::acquire);
    Thread thread = task.thread();
    assertTrue(thread.isAlive());
    assertNotEquals(NEW, thread.getState());
    assertThrows(IllegalThreadStateException.class, thread::start);
    assertThrows(IllegalThreadStateException.class, () -> thread.setDaemon(true));
    gate.release();
    task.join();
    assertFalse(thread.isAlive());
    assertThrows(IllegalThreadStateException.class, thread::start);
    assertNull(thread.getThreadGroup());
    assertEquals(0, thread.getStackTrace().length);
  }

  @Check
  static void ofRacingStartsOneWins() throws Exception {
    for (int round = 0; round < 100; round++) {
      AtomicInteger runs = new AtomicInteger();
      AtomicInteger refusals = new AtomicInteger();
      Thread contested = new Thread(runs::incrementAndGet);
      Task.joinAll(
          Task.startMany(
              3,
              index -> {
                try {
                  contested.start();
                } catch (IllegalThreadStateException e) {
                  refusals.incrementAndGet();
                }
              }));
      contested.join();
      assertEquals(List.of(1, 2), List.of(runs.get(), refusals.get()));
    }
  }

  @Check
  static void joinTimesOutIsInterruptibleAndWakesEveryJoiner() throws Exception {
    new Thread(() -> {}).join();
    Semaphore gate = new Semaphore(0);
    Thread target = Task.start(gate::acquire).thread();
    target.join(5);
    target.join(0, 1);
    assertTrue(target.isAlive());
    Task.start(() -> assertThrows(InterruptedException.class, target::join))
        .awaitState(WAITING)
        .interruptAndJoin();
    List<Task> joiners =
        Task.startMany(
            20,
            index -> {
              target.join();
              assertEquals(TERMINATED, target.getState());
            });
    gate.release();
    Task.joinAll(joiners);
  }

  @Check
  static void anEndingThreadNotifiesItsOwnMonitor() throws Exception {
    Thread thread = new Thread(Probe::assertGoroutine);
    synchronized (thread) {
      thread.start();
      while (thread.isAlive()) {
        thread.wait();
      }
    }
  }

  @Check
  static void joinReleasesTheThreadsMonitor() throws Exception {
    Thread thread =
        new Thread() {
          @Override
          public synchronized void run() {
            Probe.assertGoroutine();
          }
        };
    synchronized (thread) {
      thread.start();
      thread.join();
    }
  }

  @Check
  static void anInterruptBeforeStartOrAfterTheEndIsKept() throws Exception {
    ThreadFactory interrupted =
        body -> {
          Thread thread = new Thread(body);
          thread.interrupt();
          return thread;
        };
    Task task = Task.start(interrupted, () -> assertTrue(Thread.interrupted()));
    task.join();
    assertFalse(task.thread().isInterrupted());
    task.thread().interrupt();
    assertTrue(task.thread().isInterrupted());

    Task endsInterrupted = Task.start(() -> Thread.currentThread().interrupt());
    endsInterrupted.join();
    assertTrue(endsInterrupted.thread().isInterrupted());
  }

  @Check
  static void anInterruptStaysWithItsThread() throws Exception {
    Task.joinAll(
        Task.startMany(
            8,
            index -> {
              boolean marked = index % 2 == 0;
              if (marked) {
                Thread.currentThread().interrupt();
              }
              for (int i = 0; i < 500; i++) {
                Thread.yield();
                assertEquals(marked, Thread.currentThread().isInterrupted());
              }
            }));
  }

  @Check
  static void theHandlerRunsOnTheDyingThreadBeforeJoinReturns() throws Exception {
    ThreadLocal<String> local = new ThreadLocal<>();
    RuntimeException failure = new RuntimeException();
    List<Object> seen = new ArrayList<>();
    Thread thread =
        new Thread(
            () -> {
              local.set("kept");
              throw failure;
            });
    thread.setUncaughtExceptionHandler(
        (dying, e) -> {
          Probe.assertGoroutine();
          LockSupport.parkNanos(5_000_000);
          seen.addAll(List.of(dying, Thread.currentThread(), e, local.get(), dying.isAlive()));
        });
    thread.start();
    thread.join();
    assertEquals(List.of(thread, thread, failure, "kept", true), seen);
  }

  @Check
  static void uncaughtExceptionsGoToTheGroupThenTheDefaultHandler() throws Exception {
    List<String> route = new ArrayList<>();
    ThreadGroup group =
        new ThreadGroup("watched") {
          @Override
          public void uncaughtException(Thread thread, Throwable e) {
            route.add("group " + thread.getName());
            super.uncaughtException(thread, e);
          }
        };
    Thread.setDefaultUncaughtExceptionHandler((dying, e) -> route.add("default " + e.getMessage()));
    try {
      Thread thread = new Thread(group, () -> Objects.requireNonNull(null, "boom"), "doomed");
      thread.start();
      thread.join();
    } finally {
      Thread.setDefaultUncaughtExceptionHandler(null);
    }
    assertEquals(List.of("group doomed", "default boom"), route);
  }

  @Check
  static void aHandlerThatThrowsStillLetsTheThreadEnd() throws Exception {
    Thread thread = new Thread(() -> Objects.requireNonNull(null, "first"));
    thread.setUncaughtExceptionHandler((dying, e) -> Objects.requireNonNull(null, "second"));
    thread.start();
    thread.join();
    assertEquals(TERMINATED, thread.getState());
  }

  @Check
  static void groupsCountEnumerateAndInterruptTheirThreads() throws Exception {
    ThreadGroup outer = new ThreadGroup("outer");
    ThreadGroup inner = new ThreadGroup(outer, "inner");
    inner.setMaxPriority(4);
    Executable sleeps = () -> assertThrows(InterruptedException.class, new Semaphore(0)::acquire);
    Task first = Task.start(body -> new Thread(outer, body), sleeps).awaitState(WAITING);
    Task second = Task.start(body -> new Thread(inner, body), sleeps).awaitState(WAITING);
    assertEquals(4, second.thread().getPriority());
    assertEquals(List.of(2, 1), List.of(outer.activeCount(), inner.activeCount()));
    Thread[] found = new Thread[4];
    assertEquals(1, outer.enumerate(found, false));
    assertSame(first.thread(), found[0]);
    assertEquals(2, outer.enumerate(found));
    assertEquals(Set.of(first.thread(), second.thread()), Set.of(found[0], found[1]));
    outer.interrupt();
    Task.joinAll(List.of(first, second));
    assertEquals(0, outer.activeCount());
  }

  @Check
  static void aChildJoinsItsParentsGroup() throws Exception {
    ThreadGroup group = new ThreadGroup("family");
    Executable child =
        () -> {
          assertSame(group, Thread.currentThread().getThreadGroup());
          assertEquals(2, Thread.activeCount());
        };
    Task.start(body -> new Thread(group, body), () -> Task.start(child).join()).join();
  }

  @Check
  static void finishedThreadsAreCollected() throws Exception {
    List<WeakReference<Object>> remains = new CopyOnWriteArrayList<>();
    Task.joinAll(
        Task.startMany(
            300,
            index -> {
              remains.add(new WeakReference<>(Thread.currentThread()));
              Thread.sleep(1);
            }));
    awaitCollected(remains);
  }

  /** So many monitors that some share a place in gmp's table of waiters. */
  @Check
  static void monitorsDoNotKeepTheThreadsThatWaitedOnThem() throws Exception {
    int seats = 3;
    int[][] turns = new int[150][1];
    List<WeakReference<Object>> remains = new CopyOnWriteArrayList<>();
    Task.joinAll(
        Task.startMany(
            seats * turns.length,
            index -> {
              remains.add(new WeakReference<>(Thread.currentThread()));
              takeTurns(turns[index % turns.length], index / turns.length, seats);
            }));
    awaitCollected(remains);
    for (int[] turn : turns) {
      assertEquals(seats * LAPS, turn[0]);
    }
  }

  private static void takeTurns(int[] turn, int seat, int seats) throws InterruptedException {
    for (int lap = 0; lap < LAPS; lap++) {
      assertThrows(IllegalMonitorStateException.class, turn::wait);
      synchronized (turn) {
        while (turn[0] % seats != seats - 1 - seat) {
          turn.wait();
        }
        turn[0]++;
        turn.notifyAll();
      }
    }
  }

  @Check
  static void aCancelledTimeOutDoesNotKeepItsThread() throws Exception {
    awaitCollected(List.of(interruptedSleeper()));
  }

  @Check
  static void aFinishedThreadLetsGoOfItsThreadLocals() throws Exception {
    ThreadLocal<Object> local = ThreadLocal.withInitial(Object::new);
    List<WeakReference<Object>> values = new ArrayList<>();
    Task task = Task.start(() -> values.add(new WeakReference<>(local.get())));
    task.join();
    awaitCollected(values);
    assertEquals(TERMINATED, task.thread().getState());
  }

  @Check
  static void aWaitingThreadThatNobodyHoldsIsNotCollected() throws Exception {
    WeakReference<Thread> waiter =
        new WeakReference<>(Task.start(new Semaphore(0)::acquire).awaitState(WAITING).thread());
    System.gc();
    assertNotNull(waiter.get());
    waiter.get().interrupt();
  }

  private static WeakReference<Object> interruptedSleeper() throws Exception {
    Task task = Task.start(() -> assertThrows(InterruptedException.class, () -> DAYS.sleep(1)));
    task.awaitState(TIMED_WAITING).interruptAndJoin();
    return new WeakReference<>(task.thread());
  }

  private static void awaitCollected(List<WeakReference<Object>> references) throws Exception {
    Task.until(
        () -> {
          System.gc();
          return references.stream().allMatch(reference -> reference.refersTo(null));
        });
  }
}
