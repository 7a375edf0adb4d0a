package gmp.it.programs;

import static java.lang.Thread.State.TIMED_WAITING;
import static java.util.concurrent.TimeUnit.DAYS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Probe;
import gmp.testing.Task;
import java.io.InputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.lang.StackWalker.StackFrame;
import java.lang.invoke.MethodHandles;
import java.lang.management.ManagementFactory;
import java.lang.management.MonitorInfo;
import java.lang.management.ThreadInfo;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Phaser;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.function.Executable;

/** Calls into C and back. */
public final class JniChecks {
  private JniChecks() {}

  @Check
  static void methodsLinkByNameAndByRegistration() throws Throwable {
    assertEquals(10.75, new Natives().sum((byte) 1, 9, 0.5f, 0.25));
    assertEquals(42, Natives.twice(21));
    Method twice = Natives.class.getDeclaredMethod("twice", int.class);
    assertEquals(4, twice.invoke(null, 2));
    assertEquals(6, (int) MethodHandles.lookup().unreflect(twice).invokeExact(3));
  }

  @Check
  static void reflectionShowsTheMethodsAsDeclared() {
    Method[] methods = Natives.class.getDeclaredMethods();
    assertEquals(11, methods.length, Arrays.toString(methods));
    for (Method method : methods) {
      assertTrue(Modifier.isNative(method.getModifiers()), method.toString());
    }
  }

  @Check
  static void blockingCallsOverlap() throws Exception {
    List<Task> blocked = Task.startMany(12, index -> Natives.awaitGate());
    for (Task task : blocked) {
      task.awaitInside("awaitGate");
    }
    blocked.forEach(task -> Natives.openGate());
    Task.joinAll(blocked);
  }

  @Check
  static void stateThatCKeepsPerThreadStaysWithTheThread() throws Exception {
    Task.joinAll(
        Task.startMany(
            8,
            index -> {
              Natives.swapPerThread(index);
              for (int i = 0; i < 50; i++) {
                Thread.sleep(1);
                assertEquals(index, Natives.swapPerThread(index));
              }
            }));
  }

  @Check
  static void aNewThreadFindsNoStateLeftByAnEarlierOne() throws Exception {
    for (int i = 0; i < 20; i++) {
      Task.start(() -> assertEquals(0, Natives.swapPerThread(-1))).join();
    }
  }

  @Check
  static void callbacksKeepTheirThreadAndMayBlock() throws Exception {
    Phaser allInside = new Phaser(6);
    Task.joinAll(
        Task.startMany(
            6,
            index -> {
              Thread self = Thread.currentThread();
              Runnable inner =
                  () -> {
                    allInside.arriveAndAwaitAdvance();
                    assertSame(self, Thread.currentThread());
                    Probe.assertGoroutine();
                  };
              Natives.callBack(() -> Natives.callBack(inner));
            }));
  }

  @Check
  static void aBusyCallbackStarvesNobody() throws Exception {
    AtomicInteger inside = new AtomicInteger();
    Runnable spinUntilAllAreIn =
        () -> {
          inside.incrementAndGet();
          while (inside.get() < 5) {}
        };
    Task.joinAll(Task.startMany(5, index -> Natives.callBack(spinUntilAllAreIn)));
  }

  @Check
  static void waitsAreInterruptibleInsideACallbackAndAfterIt() throws Exception {
    Object monitor = new Object();
    Semaphore woken = new Semaphore(0);
    List<Executable> waits =
        List.of(
            () -> DAYS.sleep(1),
            () -> {
              while (true) {
                DAYS.timedWait(monitor, 1);
              }
            },
            () -> new Semaphore(0).tryAcquire(1, DAYS));
    Runnable waitInEveryWay =
        () -> {
          synchronized (monitor) {
            for (Executable wait : waits) {
              assertThrows(InterruptedException.class, wait);
              woken.release();
            }
          }
        };
    Task task =
        Task.start(
            () -> {
              Natives.callBack(waitInEveryWay);
              waitInEveryWay.run();
            });
    for (int i = 0; i < 2 * waits.size(); i++) {
      task.awaitState(TIMED_WAITING).thread().interrupt();
      woken.acquire();
    }
    task.join();
  }

  @Check
  static void aCallbackReadsASocket() throws Exception {
    try (Link link = Link.open()) {
      InputStream in = link.near().getInputStream();
      FutureTask<Integer> read = new FutureTask<>(in::read);
      Task.start(() -> Natives.callBack(read)).awaitInside("read");
      link.far().getOutputStream().write(2);
      assertEquals(2, read.get());
    }
  }

  @Check
  static void aMissingImplementationIsReported() {
    Throwable error = assertThrows(UnsatisfiedLinkError.class, Natives::missing);
    assertEquals("'void gmp.it.programs.Natives.missing()'", error.getMessage());
    assertOneNativeFrame("missing", error.getStackTrace());
  }

  @Check
  static void aCallbackSeesOneNativeFrame() {
    Natives.callBack(
        () -> {
          assertOneNativeFrame("callBack", new Throwable().getStackTrace());
          assertOneNativeFrame("callBack", Thread.currentThread().getStackTrace());
          List<StackFrame> walked = StackWalker.getInstance().walk(Stream::toList);
          assertOneNativeFrame(
              "callBack",
              walked.stream()
                  .map(StackFrame::toStackTraceElement)
                  .toArray(StackTraceElement[]::new));
          assertEquals(
              1, walked.stream().filter(f -> f.getMethodName().equals("callBack")).count());
        });
  }

  @Check
  static void otherThreadsSeeOneNativeFrame() throws Exception {
    Task task = Task.start(() -> awaitGateHolding(new Object()));
    task.awaitInside("awaitGate");
    Thread thread = task.thread();
    assertOneNativeFrame("awaitGate", thread.getStackTrace());
    assertOneNativeFrame("awaitGate", Thread.getAllStackTraces().get(thread));
    ThreadInfo info =
        ManagementFactory.getThreadMXBean()
            .getThreadInfo(new long[] {thread.getId()}, true, false)[0];
    assertOneNativeFrame("awaitGate", info.getStackTrace());
    for (MonitorInfo monitor : info.getLockedMonitors()) {
      assertEquals(
          "awaitGateHolding", info.getStackTrace()[monitor.getLockedStackDepth()].getMethodName());
    }
    Natives.openGate();
    task.join();
  }

  private static void awaitGateHolding(Object monitor) {
    synchronized (monitor) {
      Natives.awaitGate();
    }
  }

  @Check
  static void aMethodThatWaitsForItsMonitorIsNative() throws Exception {
    Natives natives = new Natives();
    Task task;
    synchronized (natives) {
      task = Task.start(() -> natives.sum((byte) 0, 0, 0, 0));
      assertOneNativeFrame("sum", task.awaitState(Thread.State.BLOCKED).thread().getStackTrace());
    }
    task.join();
  }

  private static void assertOneNativeFrame(String method, StackTraceElement[] frames) {
    String owner = Natives.class.getName();
    assertEquals(
        List.of(owner + "." + method + "(Native Method)"),
        Stream.of(frames)
            .filter(frame -> frame.getClassName().equals(owner))
            .map(frame -> frame.toString().replace("app//", ""))
            .toList());
  }

  @Check
  static void theDefaultSerialVersionIsThatOfTheCompiledClass() {
    assertEquals(4518712641548012718L, ObjectStreamClass.lookup(Saved.class).getSerialVersionUID());
  }

  @SuppressWarnings("serial")
  static final class Saved implements Serializable {
    native void unlinked();
  }

  @Check
  static void anExceptionCrossesC() throws Exception {
    Runnable throwing = () -> Integer.parseInt("x");
    assertThrows(NumberFormatException.class, () -> Natives.callBack(throwing));
    Task.start(() -> Thread.sleep(1)).join();
  }

  @Check
  static void cSeesTheProgramsThread() {
    assertSame(Thread.currentThread(), Natives.currentThread());
  }

  @Check
  static void aThreadAttachedFromCStartsAndWaitsForGoroutines() throws Exception {
    CompletableFuture<Boolean> started = new CompletableFuture<>();
    Natives.callBackOnNewThread(
        () -> {
          Task.start(() -> started.complete(true));
          assertTrue(started.join());
        });
    assertTrue(started.isDone());
  }
}
