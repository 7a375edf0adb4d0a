package gmp.it.engines;

import static java.lang.Thread.State.RUNNABLE;
import static java.lang.Thread.State.WAITING;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.Gmp;
import gmp.testing.Check;
import gmp.testing.Probe;
import gmp.testing.Task;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** Runs with one P and short slices, so that threads often sleep in the scheduler. */
public final class DisguiseChecks {
  private static final ThreadMXBean BEAN = ManagementFactory.getThreadMXBean();
  private static final ThreadFactory NO_G = body -> new Thread(body, "referee");

  private DisguiseChecks() {}

  @Check
  static void switchesNeitherEatNorLeaveAPermit() throws Exception {
    Task.joinAll(
        Task.startMany(
            3,
            index -> {
              LockSupport.unpark(Thread.currentThread());
              switchOften();
              LockSupport.park();
              switchOften();
              long began = System.nanoTime();
              LockSupport.parkNanos(MILLISECONDS.toNanos(20));
              assertTrue(System.nanoTime() - began >= MILLISECONDS.toNanos(20), "a stray permit");
            }));
  }

  @Check
  static void aPermitGivenBeforeAThreadHasRunIsKept() throws Exception {
    Task task = Task.start(LockSupport::park);
    LockSupport.unpark(task.thread());
    task.join();
  }

  @Check
  static void anInterruptedThreadWaitingForAPIsRunnableAndStillInterrupted() throws Exception {
    AtomicBoolean done = new AtomicBoolean();
    List<Task> yielders =
        Task.startMany(
            3,
            index -> {
              while (!done.get()) {
                Thread.yield();
              }
              assertTrue(Thread.interrupted());
            });
    Thread watched = yielders.get(0).awaitInside("yield").thread();
    yielders.forEach(task -> task.thread().interrupt());
    Task watcher =
        Task.start(
            NO_G,
            () -> {
              for (int look = 0; look < 1_000_000; look++) {
                assertTrue(watched.isInterrupted());
                assertEquals(RUNNABLE, watched.getState());
              }
              for (int look = 0; look < 100; look++) {
                assertEquals(RUNNABLE, BEAN.getThreadInfo(watched.getId()).getThreadState());
              }
            });
    try {
      watcher.join();
    } finally {
      done.set(true);
    }
    Task.joinAll(yielders);
  }

  /** A park that returned at once for the interrupt would not count as a wait. */
  @Check
  static void anInterruptedThreadReallySleepsWhileItWaitsForAP() throws Exception {
    AtomicBoolean done = new AtomicBoolean();
    Task rival = Task.start(() -> spinUntil(done));
    Thread self = Thread.currentThread();
    long before = BEAN.getThreadInfo(self.getId()).getWaitedCount();
    self.interrupt();
    while (BEAN.getThreadInfo(self.getId()).getWaitedCount() < before + 10) {
      Thread.yield();
    }
    assertTrue(Thread.interrupted());
    done.set(true);
    rival.join();
  }

  @Check
  static void stacksShowNoSchedulerFrames() throws Exception {
    Object monitor = new Object();
    Task task =
        Task.start(
            () -> {
              synchronized (monitor) {
                assertThrows(InterruptedException.class, new Semaphore(0)::acquire);
              }
            });
    Thread parked = task.awaitState(WAITING).thread();
    StackTraceElement[] stack = parked.getStackTrace();
    assertEquals("jdk.internal.misc.Unsafe", stack[0].getClassName());
    assertEquals(LockSupport.class.getName(), stack[1].getClassName());
    assertEquals(stack[1], Thread.getAllStackTraces().get(parked)[1]);
    assertEquals(
        List.of(stack[0], stack[1]),
        List.of(BEAN.getThreadInfo(parked.getId(), 2).getStackTrace()));
    ThreadInfo info = BEAN.getThreadInfo(new long[] {parked.getId()}, true, false)[0];
    int depth = info.getLockedMonitors()[0].getLockedStackDepth();
    assertEquals(DisguiseChecks.class.getName(), info.getStackTrace()[depth].getClassName());
    task.interruptAndJoin();
  }

  @Check
  static void theSchedulersThreadsAreNotListed() throws Exception {
    Thread.sleep(1);
    Thread[] inGroups = new Thread[1000];
    Thread.currentThread().getThreadGroup().getParent().enumerate(inGroups);
    List<String> names =
        Stream.of(
                Stream.of(inGroups).filter(Objects::nonNull).map(Thread::getName),
                Thread.getAllStackTraces().keySet().stream().map(Thread::getName),
                Stream.of(BEAN.dumpAllThreads(false, false)).map(ThreadInfo::getThreadName))
            .flatMap(each -> each)
            .toList();
    assertEquals(3, names.stream().filter("main"::equals).count());
    assertFalse(names.stream().anyMatch(name -> name.startsWith("gmp-")), names::toString);
    // A thread of an earlier check may still be ending.
    Task.until(() -> BEAN.getThreadCount() == BEAN.getAllThreadIds().length);
  }

  @Check
  static void aThreadThatIsNoGSleepsAsBefore() throws Exception {
    Task.start(
            NO_G,
            () -> {
              assertEquals(0, Probe.goroutineId());
              LockSupport.unpark(Thread.currentThread());
              long began = System.nanoTime();
              Thread.sleep(20);
              assertTrue(System.nanoTime() - began >= MILLISECONDS.toNanos(20));
              LockSupport.park();
              assertThrows(IllegalArgumentException.class, () -> Thread.sleep(-1));
              Thread.currentThread().interrupt();
              var thrown = assertThrows(InterruptedException.class, () -> Thread.sleep(60_000));
              assertEquals("sleep interrupted", thrown.getMessage());
              assertFalse(Thread.interrupted());
            })
        .join();
  }

  @Check
  static void aThreadThatCannotStartLeavesNoG() {
    int before = Gmp.numGoroutine();
    assertThrows(OutOfMemoryError.class, new Thread(null, () -> {}, "huge", 1L << 60)::start);
    assertEquals(before, Gmp.numGoroutine());
  }

  @Check(since = 21)
  static void virtualThreadsStayOnTheJdksSchedulerAndWakeGs() throws Exception {
    Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
    var virtual =
        (ThreadFactory)
            Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
    Semaphore ping = new Semaphore(0);
    Semaphore pong = new Semaphore(0);
    Task partner =
        Task.start(
            virtual,
            () -> {
              for (int i = 0; i < 200; i++) {
                ping.acquire();
                pong.release();
              }
              assertEquals(0, Probe.goroutineId());
            });
    for (int i = 0; i < 200; i++) {
      ping.release();
      pong.acquire();
    }
    partner.join();
  }

  private static void switchOften() throws InterruptedException {
    for (int i = 0; i < 20; i++) {
      Thread.yield();
      Thread.sleep(1);
    }
  }

  private static void spinUntil(AtomicBoolean done) {
    while (!done.get()) {
      Thread.onSpinWait();
    }
  }
}
