package gmp.it.api;

import static gmp.it.api.ChanChecks.misuse;
import static java.lang.Thread.State.WAITING;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.Chan;
import gmp.Gmp;
import gmp.Mutex;
import gmp.WaitGroup;
import gmp.testing.Check;
import gmp.testing.Probe;
import gmp.testing.Task;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.function.Executable;

/** What goroutines, mutexes and wait groups do, with the agent or without. */
final class SyncChecks {
  /** The agent is given {@code keep=kept}. */
  private static final ThreadFactory KEPT = body -> new Thread(body, "kept");

  private SyncChecks() {}

  @Check
  static void aGoroutineIsAThreadOfItsOwn() throws Exception {
    ThreadLocal<String> local = new ThreadLocal<>();
    ThreadLocal<String> inherited = new InheritableThreadLocal<>();
    local.set("parent");
    inherited.set("parent");
    Thread parent = Thread.currentThread();
    inGoroutine(
        () -> {
          Probe.assertGoroutine();
          Thread self = Thread.currentThread();
          assertNotSame(parent, self);
          assertTrue(self.isDaemon() && self.isAlive());
          assertEquals("goroutine", self.getName());
          assertSame(parent.getContextClassLoader(), self.getContextClassLoader());
          assertNull(local.get());
          assertEquals("parent", inherited.get());
          local.set("child");
          Gmp.gosched();
          assertSame(self, Thread.currentThread());
          assertEquals("child", local.get());
        });
  }

  @Check
  static void aGoroutineCanBeInterruptedAndJoined() throws Exception {
    Chan<Thread> started = new Chan<>(1);
    Chan<Throwable> caught = new Chan<>(3);
    Gmp.go(
        () -> {
          started.send(Thread.currentThread());
          caught.send(assertThrows(InterruptedException.class, () -> Thread.sleep(1_000_000)));
          caught.send(assertThrows(InterruptedException.class, SyncChecks::waitForEver));
          caught.send(assertThrows(CancellationException.class, started::receive));
        });
    Thread goroutine = started.receive();
    for (int i = 0; i < 3; i++) {
      Task.until(() -> goroutine.getState() != Thread.State.RUNNABLE);
      goroutine.interrupt();
      caught.receive();
    }
    goroutine.join();
    assertEquals(Thread.State.TERMINATED, goroutine.getState());
  }

  /** Loops because, on any JDK, the interrupt that ended a sleep can still wake the next wait. */
  private static void waitForEver() throws InterruptedException {
    Object monitor = new Object();
    synchronized (monitor) {
      while (true) {
        monitor.wait();
      }
    }
  }

  @Check
  static void goexitRunsFinallyBlocksAndOnlyExceptionsAreReported() throws Exception {
    List<String> events = new CopyOnWriteArrayList<>();
    Thread.setDefaultUncaughtExceptionHandler((thread, e) -> events.add(e.getMessage()));
    Chan<Thread> started = new Chan<>(1);
    Runnable exits =
        () -> {
          try {
            started.send(Thread.currentThread());
            Gmp.goexit();
            events.add("went on");
          } finally {
            events.add("finally");
          }
        };
    Gmp.go(exits);
    started.receive().join();
    new Thread(exits).start();
    started.receive().join();
    WaitGroup group = new WaitGroup();
    group.go(
        () -> {
          started.send(Thread.currentThread());
          throw new IllegalStateException("boom");
        });
    group.await();
    started.receive().join();
    Thread.setDefaultUncaughtExceptionHandler(null);
    assertEquals(List.of("finally", "finally", "boom"), events);
  }

  @Check
  static void syscallPassesOnResultsAndExceptions() throws Exception {
    assertEquals(4, Gmp.syscall(() -> Gmp.syscall(() -> 4)));
    IOException failure = new IOException();
    Executable failing =
        () ->
            Gmp.syscall(
                () -> {
                  throw failure;
                });
    assertSame(failure, assertThrows(IOException.class, failing));
  }

  @Check
  static void everyKindOfThreadSharesAChannelAndAMutex() throws Exception {
    Chan<Integer> channel = new Chan<>();
    Mutex mutex = new Mutex();
    long[] sum = {0};
    Runnable produce =
        () -> {
          for (int i = 1; i <= 1_000; i++) {
            channel.send(i);
          }
        };
    Runnable consume =
        () -> {
          for (int i = 0; i < 1_000; i++) {
            int value = channel.receive();
            mutex.lock();
            long before = sum[0];
            if (i % 50 == 0) {
              Gmp.gosched();
            }
            sum[0] = before + value;
            mutex.unlock();
          }
        };
    WaitGroup goroutines = new WaitGroup();
    List<Task> threads = new ArrayList<>();
    for (Runnable work : List.of(produce, consume)) {
      goroutines.go(work);
      threads.add(Task.start(work::run));
      threads.add(
          Task.start(
              KEPT,
              () -> {
                assertEquals(0, Probe.goroutineId());
                work.run();
              }));
    }
    Task.start(KEPT, goroutines::await).join();
    Task.joinAll(threads);
    assertEquals(3 * 500_500, sum[0]);
  }

  @Check
  static void aWaitNeitherTakesNorLeavesAPermit() throws Exception {
    for (ThreadFactory kind : List.of(Thread::new, KEPT)) {
      Chan<Integer> channel = new Chan<>();
      AtomicBoolean unparked = new AtomicBoolean();
      Task task =
          Task.start(
              kind,
              () -> {
                LockSupport.unpark(Thread.currentThread());
                channel.receive();
                LockSupport.park();
                channel.receive();
                LockSupport.park();
                assertTrue(unparked.get());
              });
      task.awaitState(WAITING);
      channel.send(1);
      task.awaitState(WAITING);
      channel.send(2);
      task.awaitInside("park");
      unparked.set(true);
      LockSupport.unpark(task.thread());
      task.join();
    }
  }

  @Check
  static void aMutexHasNoOwnerAndNoReentry() throws Exception {
    Mutex mutex = new Mutex();
    misuse("unlock of unlocked mutex", mutex::unlock);
    assertTrue(mutex.tryLock());
    assertFalse(mutex.tryLock());
    Task.start(mutex::unlock).join();
    assertTrue(mutex.tryLock());
  }

  @Check
  static void aMutexKeepsAnInterruptForLater() throws Exception {
    for (ThreadFactory kind : List.of(Thread::new, KEPT)) {
      Mutex mutex = new Mutex();
      mutex.lock();
      AtomicBoolean released = new AtomicBoolean();
      Task task =
          Task.start(
              kind,
              () -> {
                Thread.currentThread().interrupt();
                mutex.lock();
                assertTrue(released.get() && Thread.interrupted());
              });
      task.awaitState(WAITING).thread().interrupt();
      task.awaitState(WAITING);
      released.set(true);
      mutex.unlock();
      task.join();
    }
  }

  /** The hog gives the mutex up only for an instant, which a woken waiter would never catch. */
  @Check
  static void aStarvingWaiterIsHandedTheMutex() throws Exception {
    Mutex mutex = new Mutex();
    AtomicBoolean over = new AtomicBoolean();
    Task hog =
        Task.start(
            () -> {
              while (!over.get()) {
                mutex.lock();
                LockSupport.parkNanos(200_000);
                mutex.unlock();
              }
            });
    for (int i = 0; i < 20; i++) {
      Thread.sleep(1);
      mutex.lock();
      mutex.unlock();
    }
    over.set(true);
    hog.join();
    assertTrue(mutex.tryLock());
  }

  @Check
  static void aWaitGroupReleasesEveryoneAndCanBeReused() throws Exception {
    WaitGroup group = new WaitGroup();
    for (int round = 0; round < 2; round++) {
      group.await();
      group.add(2);
      List<Task> waiters = Task.startMany(3, i -> group.await());
      group.done();
      for (Task waiter : waiters) {
        waiter.awaitState(WAITING);
      }
      assertFalse(group.await(Duration.ofMillis(5)));
      misuse("negative WaitGroup counter", () -> group.add(-2));
      Task.start(() -> assertThrows(CancellationException.class, group::await))
          .awaitState(WAITING)
          .interruptAndJoin();
      group.done();
      Task.joinAll(waiters);
      misuse("negative WaitGroup counter", group::done);
    }
  }

  static void inGoroutine(Executable body) {
    Chan<Throwable> failure = new Chan<>(1);
    Gmp.go(
        () -> {
          try {
            body.execute();
          } catch (Throwable e) {
            failure.send(e);
          }
          failure.close();
        });
    for (Throwable e : failure) {
      throw new AssertionError(e);
    }
  }
}
