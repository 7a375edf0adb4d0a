package gmp.it.programs;

import static java.lang.Thread.State.BLOCKED;
import static java.lang.Thread.State.WAITING;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import gmp.agent.jdk.OsUsage;
import gmp.testing.Check;
import gmp.testing.Task;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.function.ThrowingConsumer;

/**
 * What monitoring costs the program, in readings of the OS's clocks and in garbage. Ms call {@link
 * CountingClocks}, so this runs without preemption checks.
 */
public final class MonitoringCostChecks {
  private static final ThreadMXBean BEAN = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final AtomicLong READINGS = new AtomicLong();
  private static final int SWITCHES = 10_000;

  static {
    try {
      Field jvm = OsUsage.class.getDeclaredField("jvm");
      jvm.setAccessible(true);
      CountingClocks counting = new CountingClocks((OsUsage.Natives) jvm.get(null));
      var unused = counting.getThreadTotalCpuTime0(0) + counting.getThreadUserCpuTime0(0);
      jvm.set(null, counting);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("OsUsage has changed", e);
    }
  }

  private MonitoringCostChecks() {}

  @Check
  static void aPolledThreadSwitchesWithoutReadingClocks() throws Exception {
    Task.start(
            () -> {
              long id = Thread.currentThread().getId();
              Task.start(() -> assertHasTimes(id)).join();
              awaitSwitchesThatSeldomReadClocks();
            })
        .join();
  }

  @Check
  static void aThreadThatTimesItselfSeldomReadsClocks() throws Exception {
    Task.start(
            () -> {
              assertHasTimes(Thread.currentThread().getId());
              awaitSwitchesThatSeldomReadClocks();
            })
        .join();
  }

  @Check
  static void blocksAreCountedWithoutGarbage() throws Exception {
    Task.start(
            () -> {
              assertTrue(ownInfo().getBlockedCount() >= 0);
              awaitSwitchesThatMakeNoGarbage();
            })
        .join();
  }

  @Check
  static void blocksAreStillAllCounted() throws Exception {
    ExactUsageChecks.assertCountsBlocksWithinOneTurn(
        () -> assertTrue(ownInfo().getBlockedCount() >= 0));
  }

  @Check
  static void waitsAreTimedWithoutGarbage() throws Exception {
    BEAN.setThreadContentionMonitoringEnabled(true);
    try {
      Task.start(
              () -> {
                assertTrue(ownInfo().getWaitedTime() >= 0);
                awaitSwitchesThatMakeNoGarbage();
              })
          .join();
    } finally {
      BEAN.setThreadContentionMonitoringEnabled(false);
    }
  }

  /** Each walk of a stack allocates, so the garbage counts the walks. */
  @Check(since = 25, seconds = 60)
  static void askingOneByOneIsLinearInBlockedThreads() throws Throwable {
    var unusedWarmUp = bytesToNameOwners(40);
    long few = bytesToNameOwners(40);
    long many = bytesToNameOwners(160);
    assertTrue(many < 6 * few, many + " bytes for 160 owners, and " + few + " for 40");
  }

  private static long bytesToNameOwners(int count) throws Throwable {
    List<Task> owners = new ArrayList<>();
    List<Task> blocked = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Object monitor = new Object();
      ThrowingConsumer<Executable> holding =
          body -> {
            synchronized (monitor) {
              body.execute();
            }
          };
      owners.add(
          Task.start(() -> holding.accept(UsageChecks::waitToBeInterrupted)).awaitState(WAITING));
      blocked.add(Task.start(() -> holding.accept(() -> {})).awaitState(BLOCKED));
    }
    long before = BEAN.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < count; i++) {
      ThreadInfo info = BEAN.getThreadInfo(blocked.get(i).thread().getId());
      assertEquals(owners.get(i).thread().getId(), info.getLockOwnerId());
    }
    long bytes = BEAN.getCurrentThreadAllocatedBytes() - before;
    for (Task owner : owners) {
      owner.interruptAndJoin();
    }
    Task.joinAll(blocked);
    return bytes;
  }

  private static void assertHasTimes(long id) throws InterruptedException {
    long before = READINGS.get();
    assertTrue(BEAN.getThreadCpuTime(id) > 0);
    assertTrue(BEAN.getThreadUserTime(id) >= 0);
    while (READINGS.get() == before) {
      Thread.sleep(1);
    }
  }

  private static ThreadInfo ownInfo() {
    return BEAN.getThreadInfo(Thread.currentThread().getId());
  }

  private static void awaitSwitchesThatSeldomReadClocks() throws Exception {
    awaitSwitchesThatAddUnder(SWITCHES / 10, READINGS::get);
  }

  private static void awaitSwitchesThatMakeNoGarbage() throws Exception {
    awaitSwitchesThatAddUnder(SWITCHES, BEAN::getCurrentThreadAllocatedBytes);
  }

  /** Until they are compiled, switches are slow enough to need the clocks, and may allocate. */
  private static void awaitSwitchesThatAddUnder(long limit, LongSupplier count) throws Exception {
    Task.until(
        () -> {
          long before = count.getAsLong();
          for (int i = 0; i < SWITCHES; i++) {
            Thread.yield();
          }
          return count.getAsLong() - before < limit;
        });
  }

  private record CountingClocks(OsUsage.Natives jvm) implements OsUsage.Natives {
    @Override
    public long getThreadTotalCpuTime0(long id) {
      READINGS.incrementAndGet();
      return jvm.getThreadTotalCpuTime0(id);
    }

    @Override
    public long getThreadUserCpuTime0(long id) {
      READINGS.incrementAndGet();
      return jvm.getThreadUserCpuTime0(id);
    }

    @Override
    public long getThreadAllocatedMemory0(long id) {
      return jvm.getThreadAllocatedMemory0(id);
    }
  }
}
