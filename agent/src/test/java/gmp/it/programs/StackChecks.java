package gmp.it.programs;

import static java.lang.Thread.State.WAITING;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Probe;
import gmp.testing.Task;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.function.Executable;

/** Stack sizes, overflow, and what stack traces show. */
public final class StackChecks {
  private StackChecks() {}

  @Check
  static void aLargeRequestedStackIsGiven() throws Exception {
    Executable deep = () -> assertEquals(300_000, descend(300_000, () -> Thread.sleep(1)));
    Task.start(body -> new Thread(null, body, "deep", 256 << 20), deep).join();
  }

  @Check
  static void aSmallRequestedStackStillRuns() throws Exception {
    Executable shallow = () -> assertEquals(200, descend(200, Probe::assertGoroutine));
    Task.start(body -> new Thread(null, body, "shallow", 256 << 10), shallow).join();
  }

  @Check
  static void deepStacksBlockAndUnwind() throws Exception {
    CyclicBarrier bottom = new CyclicBarrier(16);
    Task.joinAll(Task.startMany(16, index -> assertEquals(5000, descend(5000, bottom::await))));
  }

  @Check
  static void overflowIsCaughtAndTheThreadGoesOn() throws Exception {
    Task.joinAll(
        Task.startMany(
            4,
            index -> {
              for (int i = 0; i < 10; i++) {
                assertThrows(StackOverflowError.class, () -> descend(Integer.MAX_VALUE, () -> {}));
                Thread.sleep(1);
              }
            }));
  }

  @Check
  static void aRecursionThatBlocksOnTheWayStillOverflows() throws Exception {
    Task.joinAll(
        Task.startMany(2, index -> assertThrows(StackOverflowError.class, () -> napDownwards(0))));
  }

  @Check
  static void yieldingAndWakingWithNoStackLeftLosesNoThread() throws Exception {
    AtomicBoolean done = new AtomicBoolean();
    Task bystander =
        Task.start(
            () -> {
              while (!done.get()) {
                LockSupport.parkNanos(100_000);
              }
            });
    Runnable wakeAndYield =
        () -> {
          LockSupport.unpark(bystander.thread());
          Thread.yield();
          LockSupport.parkNanos(1);
        };
    wakeAndYield.run();
    // Each overflow costs a walk of the whole stack, so ask for a small one.
    ThreadFactory small = body -> new Thread(null, body, "brink", 256 << 10);
    Executable brink = () -> atTheBrink(wakeAndYield);
    Task.joinAll(List.of(Task.start(small, brink), Task.start(small, brink)));
    done.set(true);
    bystander.join();
  }

  @Check
  static void aTraceEndsInThreadRun() {
    List<StackTraceElement[]> traces =
        List.of(new Throwable().getStackTrace(), Thread.currentThread().getStackTrace());
    traces.forEach(StackChecks::assertPlatformBottom);
    assertEquals("getStackTrace", traces.get(1)[0].getMethodName());
    assertEquals("aTraceEndsInThreadRun", traces.get(1)[1].getMethodName());
  }

  @Check
  static void anotherThreadsTraceEndsInThreadRun() throws Exception {
    Task task = Task.start(LockSupport::park).awaitState(WAITING);
    StackTraceElement[] trace = task.thread().getStackTrace();
    task.interruptAndJoin();
    assertPlatformBottom(trace);
  }

  @Check
  static void aStackWalkerSeesTheProgramsFramesAfterASwitch() throws Throwable {
    StackWalker walker = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);
    descend(
        100,
        () -> {
          Thread.sleep(1);
          assertEquals(StackChecks.class, walker.getCallerClass());
          List<StackTraceElement> frames =
              walker.walk(all -> all.map(StackWalker.StackFrame::toStackTraceElement).toList());
          assertEquals(
              101, frames.stream().filter(f -> f.getMethodName().equals("descend")).count());
          assertPlatformBottom(frames.toArray(StackTraceElement[]::new));
        });
  }

  @Check
  static void threadsShowTheirStacksAsTheySwitch() throws Exception {
    AtomicBoolean over = new AtomicBoolean();
    CountDownLatch begun = new CountDownLatch(4);
    List<Task> busy = Task.startMany(4, index -> yieldUntil(over, begun));
    begun.await();
    for (int i = 0; i < 1000; i++) {
      StackTraceElement[] trace = busy.get(i % 4).thread().getStackTrace();
      assertTrue(Arrays.stream(trace).anyMatch(each -> each.getMethodName().equals("yieldUntil")));
    }
    over.set(true);
    Task.joinAll(busy);
  }

  private static void yieldUntil(AtomicBoolean over, CountDownLatch begun) {
    begun.countDown();
    while (!over.get()) {
      Thread.yield();
    }
  }

  private static void assertPlatformBottom(StackTraceElement[] trace) {
    StackTraceElement bottom = trace[trace.length - 1];
    String name = bottom.getClassName() + "." + bottom.getMethodName();
    assertEquals("java.lang.Thread.run", name, Arrays.toString(trace));
  }

  private static int descend(int depth, Executable atBottom) throws Throwable {
    if (depth == 0) {
      atBottom.execute();
      return 0;
    }
    return descend(depth - 1, atBottom) + 1;
  }

  /** Returns only if the stack has grown far past any default size. */
  private static int napDownwards(int depth) throws InterruptedException {
    if (depth % 2000 == 0) {
      Thread.sleep(1);
    }
    return depth == 2_000_000 ? 0 : napDownwards(depth + 1) + 1;
  }

  /** Runs {@code action} with no stack left, then with one frame more each time until it fits. */
  @SuppressWarnings("InfiniteRecursion")
  private static void atTheBrink(Runnable action) {
    try {
      atTheBrink(action);
    } catch (StackOverflowError full) {
      action.run();
    }
  }
}
