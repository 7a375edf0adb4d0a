package gmp.it.programs;

import static java.lang.Thread.State.WAITING;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.OperatingSystemMXBean;
import com.sun.management.ThreadMXBean;
import gmp.testing.Check;
import gmp.testing.Task;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.function.Executable;

/** The CPU time and the allocation that {@code ThreadMXBean} charges to a thread. */
public final class UsageChecks {
  private static final ThreadMXBean BEAN = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final OperatingSystemMXBean PROCESS =
      (OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
  private static final int MEGABYTE = 1 << 20;

  /** {@link #workBriefly} is a chain of 600,000 operations, which no CPU does in this. */
  static final long LEAST_NANOS = 20_000;

  private static volatile Object sink;

  private UsageChecks() {}

  @Check
  static void cpuTimeIsChargedToTheThreadThatUsedIt() throws Exception {
    Task idle = Task.start(UsageChecks::waitToBeInterrupted).awaitState(WAITING);
    Task busy = Task.start(UsageChecks::spinUntilInterrupted);
    long idleBefore = BEAN.getThreadCpuTime(idle.thread().getId());
    assertTrue(idleBefore >= 0);
    long enough = MILLISECONDS.toNanos(100);
    Task.until(() -> BEAN.getThreadCpuTime(busy.thread().getId()) > enough);
    assertTrue(BEAN.getThreadUserTime(busy.thread().getId()) >= 0);
    assertTrue(BEAN.getThreadCpuTime(idle.thread().getId()) - idleBefore < enough / 2);
    busy.interruptAndJoin();
    idle.interruptAndJoin();
  }

  @Check
  static void ownCpuTimeNeverGoesBack() throws Exception {
    Task.joinAll(
        Task.startMany(
            4,
            index -> {
              long first = BEAN.getCurrentThreadCpuTime();
              assertTrue(first >= 0, "cpu time " + first);
              for (long last = first; last - first < MILLISECONDS.toNanos(10); Thread.yield()) {
                long now = BEAN.getCurrentThreadCpuTime();
                assertTrue(now >= last, now + " after " + last);
                last = now;
              }
            }));
  }

  @Check
  static void aThreadThatTimesItselfIsChargedForEachBriefTurn() throws Exception {
    Task.joinAll(
        Task.startMany(
            200,
            index -> {
              long before = BEAN.getCurrentThreadCpuTime();
              for (int turn = 0; turn < 20; turn++) {
                Thread.yield();
              }
              workBriefly();
              Thread.yield();
              long used = BEAN.getCurrentThreadCpuTime() - before;
              assertTrue(used > LEAST_NANOS, "cpu time " + used);
            }));
  }

  @Check
  static void aThreadThatTimesItselfIsNotChargedForWaitingInTheKernel() throws Exception {
    File fifo = Fifo.create().toFile();
    Task reader =
        Task.start(
            () -> {
              long before = BEAN.getCurrentThreadCpuTime();
              new FileInputStream(fifo).close();
              long used = BEAN.getCurrentThreadCpuTime() - before;
              assertTrue(used < MILLISECONDS.toNanos(150), "cpu time " + used);
            });
    reader.awaitInside("open");
    Thread.sleep(300);
    new FileOutputStream(fifo).close();
    reader.join();
  }

  @Check
  static void timesOfThreadsThatSwitchNeverGoBack() throws Exception {
    List<Task> tasks =
        Task.startMany(
            2,
            index -> {
              assertTrue(index == 0 || BEAN.getCurrentThreadUserTime() >= 0);
              while (!Thread.interrupted()) {
                Thread.yield();
              }
            });
    for (Task task : tasks) {
      long id = task.thread().getId();
      long enough = BEAN.getThreadCpuTime(id) + MILLISECONDS.toNanos(60);
      for (long cpu = 0, user = 0; cpu < enough; Thread.yield()) {
        long laterCpu = BEAN.getThreadCpuTime(id);
        long laterUser = BEAN.getThreadUserTime(id);
        assertTrue(laterCpu >= cpu, laterCpu + " after " + cpu);
        assertTrue(laterUser >= user, laterUser + " after " + user);
        cpu = laterCpu;
        user = laterUser;
      }
      task.interruptAndJoin();
    }
  }

  @Check
  static void allocatedBytesFollowTheThread() throws Exception {
    long before = BEAN.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < 8; i++) {
      sink = new byte[1 << 20];
      Thread.sleep(1);
    }
    assertNotNull(sink);
    long grown = BEAN.getThreadAllocatedBytes(Thread.currentThread().getId()) - before;
    assertTrue(before >= 0 && grown >= 8 << 20, before + " then " + grown + " more");
  }

  @Check
  static void allocationIsCountedBeforeAnyoneAsks() throws Exception {
    int turns = 2000;
    CountDownLatch done = new CountDownLatch(4);
    List<Task> tasks =
        Task.startMany(
            4,
            index -> {
              for (int turn = 0; turn < turns; turn++) {
                sink = new byte[index * 4096];
                Thread.yield();
              }
              done.countDown();
              if (index % 2 == 0) {
                waitToBeInterrupted();
              } else {
                spinUntilInterrupted();
              }
            });
    done.await();
    for (int index = 0; index < tasks.size(); index++) {
      long bytes = BEAN.getThreadAllocatedBytes(tasks.get(index).thread().getId());
      long least = index * 4096L * turns;
      assertTrue(bytes >= least && bytes < least + 4 * MEGABYTE, bytes + " for " + least);
      tasks.get(index).interruptAndJoin();
    }
  }

  @Check
  static void allocationSurvivesCollectionsAndNeverGoesBack() throws Exception {
    Task task =
        Task.start(
            () -> {
              while (!Thread.interrupted()) {
                sink = new byte[1024];
                Thread.yield();
              }
            });
    long id = task.thread().getId();
    long last = 0;
    for (int collections = 0; collections < 5; collections++) {
      long before = last;
      Task.until(() -> BEAN.getThreadAllocatedBytes(id) > before + MEGABYTE);
      System.gc();
      last = BEAN.getThreadAllocatedBytes(id);
      assertTrue(last > before + MEGABYTE / 2, last + " after " + before);
    }
    task.interruptAndJoin();
  }

  @Check
  static void timeInTheKernelIsCountedBeforeAnyoneAsks() throws Exception {
    Path file = Files.write(Files.createTempFile("usage", null), new byte[MEGABYTE]);
    ByteBuffer buffer = ByteBuffer.allocateDirect(MEGABYTE);
    try (FileChannel in = FileChannel.open(file, READ, DELETE_ON_CLOSE)) {
      Task.start(
              () -> {
                long spent = spend(() -> in.read(buffer.clear(), 0));
                long cpu = BEAN.getCurrentThreadCpuTime();
                long user = BEAN.getCurrentThreadUserTime();
                spend(() -> in.read(buffer.clear(), 0));
                long laterCpu = BEAN.getCurrentThreadCpuTime() - cpu;
                long laterUser = BEAN.getCurrentThreadUserTime() - user;
                assertFairPartOf(spent, cpu);
                assertTrue(user < cpu * 3 / 4, user + " of " + cpu);
                assertTrue(laterUser < laterCpu * 3 / 4, laterUser + " of " + laterCpu);

                long before = BEAN.getCurrentThreadUserTime();
                while (BEAN.getCurrentThreadUserTime() == before) {
                  sink = new long[100];
                }
              })
          .join();
    }
  }

  @Check
  static void briefTurnsAreChargedBeforeAnyoneAsks() throws Exception {
    Semaphore ping = new Semaphore(0);
    Semaphore pong = new Semaphore(0);
    Task echo =
        Task.start(
            () ->
                assertThrows(
                    InterruptedException.class,
                    () -> {
                      while (true) {
                        ping.acquire();
                        pong.release();
                      }
                    }));
    Task.start(
            () -> {
              long spent =
                  spend(
                      () -> {
                        workBriefly();
                        ping.release();
                        pong.acquire();
                      });
              long own = BEAN.getCurrentThreadCpuTime();
              long echoed = BEAN.getThreadCpuTime(echo.thread().getId());
              assertFairPartOf(spent, own);
              assertTrue(echoed < own / 2, echoed + " beside " + own);
            })
        .join();
    echo.interruptAndJoin();
  }

  /** Far shorter than a tick of any clock that samples. */
  static void workBriefly() {
    long state = 1;
    for (int step = 0; step < 200_000; step++) {
      state = (state ^ state >>> 29) * 0x9E3779B97F4A7C15L;
    }
    sink = state;
  }

  /** Repeats the work until the process has used enough CPU time, and says how much. */
  private static long spend(Executable work) throws Throwable {
    long start = PROCESS.getProcessCpuTime();
    while (PROCESS.getProcessCpuTime() - start < MILLISECONDS.toNanos(600)) {
      work.execute();
    }
    return PROCESS.getProcessCpuTime() - start;
  }

  /** The JIT's threads may have had their part, and the process's clock moves in ticks. */
  private static void assertFairPartOf(long process, long thread) {
    assertTrue(thread > process / 5 && thread < process * 5 / 4, thread + " of " + process);
  }

  static void waitToBeInterrupted() {
    assertThrows(InterruptedException.class, new Semaphore(0)::acquire);
  }

  private static void spinUntilInterrupted() {
    while (!Thread.interrupted()) {
      Thread.onSpinWait();
    }
  }
}
