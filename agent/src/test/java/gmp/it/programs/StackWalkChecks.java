package gmp.it.programs;

import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Probe;
import gmp.testing.Task;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.function.Executable;

/**
 * Walks the stacks of threads that switch as fast as they can. The JVM guards such a walk only
 * against the switches that it is told of, and without gmp's own guard it crashes or gives the
 * stack of another thread.
 */
public final class StackWalkChecks {
  /** The name of a walker that is to be no G, so that it runs whatever the Ps are doing. */
  public static final String OS_WALKER = "os-walker";

  /** More than there are Ps, so that an M keeps changing its G. */
  private static final int TARGETS = 6;

  private static final int WALKS = 4_000;

  private StackWalkChecks() {}

  @Check(seconds = 120)
  static void aPlatformThreadsTraceIsItsOwn() throws Exception {
    walkWhileTheySwitch(Thread::new, WALKS, Thread::getStackTrace);
  }

  @Check(seconds = 120)
  static void aVirtualThreadsTraceIsItsOwn() throws Exception {
    walkWhileTheySwitch(Virtual.threads(), WALKS, Thread::getStackTrace);
  }

  /** From JDK 25, asking for monitors takes a snapshot, as a thread dump does. */
  @Check(seconds = 120)
  static void aSnapshotIsOfItsOwnThread() throws Exception {
    walkWhileTheySwitch(
        Thread::new,
        WALKS / 4,
        thread -> {
          long[] ids = {thread.getId()};
          ThreadInfo[] infos = ManagementFactory.getThreadMXBean().getThreadInfo(ids, true, false);
          return infos[0].getStackTrace();
        });
  }

  @Check(seconds = 120)
  static void aThreadMayBeWalkedAsItStartsAndEnds() throws Exception {
    ThreadFactory virtual = Virtual.threads();
    for (int i = 0; i < WALKS / 4; i++) {
      Task brief = Task.start(i % 2 == 0 ? virtual : Thread::new, Thread::yield);
      while (brief.thread().isAlive()) {
        List<StackTraceElement> trace = List.of(brief.thread().getStackTrace());
        assertTrue(trace.stream().noneMatch(StackWalkChecks::isCarriers), trace::toString);
        Thread.yield();
      }
      brief.join();
    }
  }

  private static boolean isCarriers(StackTraceElement frame) {
    return frame.getClassName().endsWith(".Carrier");
  }

  private static void walkWhileTheySwitch(
      ThreadFactory kind, int walks, Function<Thread, StackTraceElement[]> walk) throws Exception {
    AtomicBoolean over = new AtomicBoolean();
    List<Task> targets = new ArrayList<>();
    CountDownLatch started = new CountDownLatch(TARGETS);
    for (int i = 0; i < TARGETS; i++) {
      boolean even = i % 2 == 0;
      // Only this one's switches are all reported to the JVM.
      Object monitor = i == 1 ? new Object() : null;
      targets.add(
          Task.start(
              kind,
              () -> {
                Probe.assertGoroutine();
                if (even) {
                  even(started, over);
                } else {
                  odd(started, over, monitor);
                }
              }));
    }
    started.await();
    Executable walker =
        () -> {
          for (int i = 0; i < walks; i++) {
            List<StackTraceElement> trace = List.of(walk.apply(targets.get(i % TARGETS).thread()));
            String own = i % 2 == 0 ? "even" : "odd";
            assertTrue(
                trace.stream().anyMatch(frame -> frame.getMethodName().equals(own)),
                trace::toString);
          }
        };
    try {
      Task.joinAll(
          List.of(Task.start(walker), Task.start(body -> new Thread(body, OS_WALKER), walker)));
    } finally {
      over.set(true);
    }
    Task.joinAll(targets);
  }

  private static void even(CountDownLatch started, AtomicBoolean over) throws Exception {
    started.countDown();
    for (int turn = 0; !over.get(); turn++) {
      switchAt(turn % 16, null);
    }
  }

  private static void odd(CountDownLatch started, AtomicBoolean over, @Nullable Object monitor)
      throws Exception {
    started.countDown();
    for (int turn = 0; !over.get(); turn++) {
      switchAt(turn % 8, monitor);
      if (turn % 64 == 0) {
        LockSupport.parkNanos(1_000);
      }
    }
  }

  /** The depth varies, so that a saved stack changes between two switches. */
  @SuppressWarnings("WaitNotInLoop") // It waits for nothing.
  private static void switchAt(int depth, @Nullable Object monitor) throws InterruptedException {
    if (depth > 0) {
      switchAt(depth - 1, monitor);
    } else if (monitor == null) {
      Thread.yield();
    } else {
      synchronized (monitor) {
        monitor.wait(1);
      }
    }
  }
}
