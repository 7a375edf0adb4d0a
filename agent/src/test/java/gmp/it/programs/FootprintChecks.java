package gmp.it.programs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Probe;
import gmp.testing.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Phaser;
import org.junit.jupiter.api.function.Executable;

/** Threads take no more heap, and leave no more OS threads, than the program can afford. */
public final class FootprintChecks {
  /** The heap that these checks need to be given. */
  public static final String HEAP = "-Xmx64m";

  private static final long MEGABYTE = 1 << 20;

  /** Before any check. */
  private static final int OS_THREADS = Probe.osThreads();

  private static volatile long sink;

  private FootprintChecks() {}

  @Check
  static void deepRecursionsThatHaveReturnedHoldNoHeap() throws Exception {
    long before = usedHeap();
    int count = 100;
    Phaser steps = new Phaser(count + 1);
    List<Task> workers =
        Task.startMany(
            count,
            index -> {
              atDepth(4_000, steps::arriveAndAwaitAdvance);
              steps.arriveAndAwaitAdvance();
              steps.arriveAndAwaitAdvance();
            });
    steps.arriveAndAwaitAdvance();
    steps.arriveAndAwaitAdvance();
    long held = usedHeap() - before;
    steps.arriveAndAwaitAdvance();
    Task.joinAll(workers);
    assertTrue(held < 2 * MEGABYTE, held + " bytes");
  }

  @Check
  static void manyParkedStacksLeaveTheHeapToTheProgram() throws Exception {
    CountDownLatch end = new CountDownLatch(1);
    assertHeapIsEnoughBeside(end::await, end::countDown);
  }

  @Check
  static void manyStacksInObjectWaitDoToo() throws Exception {
    Object monitor = new Object();
    boolean[] ended = {false};
    assertHeapIsEnoughBeside(
        () -> {
          synchronized (monitor) {
            while (!ended[0]) {
              monitor.wait();
            }
          }
        },
        () -> {
          synchronized (monitor) {
            ended[0] = true;
            monitor.notifyAll();
          }
        });
  }

  /** The checks run in the order of their names, so the others have made hundreds of Ms. */
  @Check
  static void osThreadsEndAfterwards() throws Exception {
    Task.until(() -> Probe.osThreads() < OS_THREADS + 30);
  }

  @Check
  @SuppressWarnings("try")
  static void aPreemptedRecursionIsNotCopiedToTheHeap() throws Throwable {
    try (Busy rivals = new Busy(3)) {
      long before = usedHeap();
      atDepth(
          3_000,
          () -> {
            Busy.computeFor(100_000_000);
            // A saved stack stays for as long as this frame does. The copies that gmp reads while
            // it
            // looks for a check are as large, but last only a moment.
            long held = Long.MAX_VALUE;
            for (int look = 0; look < 5; look++) {
              held = Math.min(held, usedHeap() - before);
              Busy.computeFor(20_000_000);
            }
            assertTrue(held < 80_000, held + " bytes");
          });
    }
  }

  /** Each stack is too shallow to count as deep, but together they are half of the heap. */
  private static void assertHeapIsEnoughBeside(Executable wait, Runnable release) throws Exception {
    int count = 1_000;
    CountDownLatch waiting = new CountDownLatch(count);
    List<Task> waiters =
        Task.startMany(
            count,
            index ->
                atDepth(
                    400,
                    () -> {
                      waiting.countDown();
                      wait.execute();
                    }));
    waiting.await();
    List<byte[]> data = new ArrayList<>();
    for (int i = 0; i < 40 * 32; i++) {
      data.add(new byte[32 * 1024]);
    }
    release.run();
    Task.joinAll(waiters);
    assertEquals(40 * 32, data.size());
  }

  private static void atDepth(int depth, Executable body) throws Throwable {
    long a = sink;
    long b = sink;
    long c = sink;
    long d = sink;
    if (depth == 0) {
      body.execute();
    } else {
      atDepth(depth - 1, body);
    }
    sink = a + b + c + d;
  }

  private static long usedHeap() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
