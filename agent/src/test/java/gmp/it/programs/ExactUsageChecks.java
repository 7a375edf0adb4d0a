package gmp.it.programs;

import static java.lang.Thread.State.BLOCKED;
import static java.lang.Thread.State.WAITING;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Task;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Figures that are right at their first reading, however brief the thread's turns were. */
public final class ExactUsageChecks {
  private static final ThreadMXBean BEAN = ManagementFactory.getThreadMXBean();

  /**
   * {@link UsageChecks#workBriefly} is a chain of 600,000 operations, which no CPU does in this.
   */
  private static final long LEAST_NANOS = 20_000;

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
      assertTrue(cpu > LEAST_NANOS, "cpu time " + cpu);
      task.interruptAndJoin();
    }
  }

  @Check
  static void blocksWithinOneTurnAreAllCounted() throws Exception {
    Object[] monitors = new Object[20];
    for (int i = 0; i < monitors.length; i++) {
      monitors[i] = new Object();
    }
    AtomicInteger held = new AtomicInteger();
    AtomicInteger entered = new AtomicInteger();
    Task task =
        Task.start(
            () -> {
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
