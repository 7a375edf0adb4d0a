package gmp.it.programs;

import static java.lang.Thread.State.BLOCKED;
import static java.lang.Thread.State.WAITING;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Task;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.function.Executable;

/** Figures that are right at their first reading, however brief the thread's turns were. */
public final class ExactUsageChecks {
  private static final ThreadMXBean BEAN = ManagementFactory.getThreadMXBean();

  private ExactUsageChecks() {}

  @Check
  static void eachOfManyBriefThreadsHasItsCpuTime() throws Exception {
    List<Task> tasks =
        Task.startMany(
            500,
            index -> {
              for (int turn = 0; turn < 10; turn++) {
                Thread.yield();
              }
              UsageChecks.workBriefly();
              UsageChecks.waitToBeInterrupted();
            });
    for (Task task : tasks) {
      task.awaitInside("waitToBeInterrupted");
    }
    for (Task task : tasks) {
      long cpu = BEAN.getThreadCpuTime(task.thread().getId());
      assertTrue(cpu > UsageChecks.LEAST_NANOS, "cpu time " + cpu);
      task.interruptAndJoin();
    }
  }

  @Check
  static void blocksWithinOneTurnAreAllCounted() throws Exception {
    assertCountsBlocksWithinOneTurn(() -> {});
  }

  /** The thread that is to block runs {@code first} before it does. */
  static void assertCountsBlocksWithinOneTurn(Executable first) throws Exception {
    Object[] monitors = new Object[20];
    for (int i = 0; i < monitors.length; i++) {
      monitors[i] = new Object();
    }
    Semaphore ready = new Semaphore(0);
    AtomicInteger held = new AtomicInteger();
    AtomicInteger entered = new AtomicInteger();
    Task task =
        Task.start(
            () -> {
              first.execute();
              ready.release();
              for (Object monitor : monitors) {
                while (held.get() == entered.get()) {
                  Thread.onSpinWait();
                }
                synchronized (monitor) {
                  entered.incrementAndGet();
                }
              }
              UsageChecks.waitToBeInterrupted();
            });
    ready.acquire();
    for (Object monitor : monitors) {
      synchronized (monitor) {
        held.incrementAndGet();
        while (task.thread().getState() != BLOCKED) {
          Thread.onSpinWait();
        }
      }
      while (entered.get() < held.get()) {
        Thread.onSpinWait();
      }
    }
    long id = task.awaitState(WAITING).thread().getId();
    long blocks = BEAN.getThreadInfo(id).getBlockedCount();
    task.interruptAndJoin();
    assertTrue(blocks >= monitors.length, "blocked " + blocks);
  }
}
