package gmp.it.programs;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Task;
import java.io.FileInputStream;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Exchanger;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.function.ThrowingConsumer;

/**
 * More threads than there are Ps keep busy, or block where they cannot be unmounted, until a later
 * thread lets them go. Each check hangs unless that thread gets a P.
 */
public final class ProgressChecks {
  private static final int CROWD = 6;
  private static final CountDownLatch INITIALIZER_MAY_END = new CountDownLatch(1);

  private static volatile boolean released;

  private ProgressChecks() {}

  private static final class SlowToInitialize {
    static final boolean READY = awaitRelease();

    private static boolean awaitRelease() {
      try {
        return INITIALIZER_MAY_END.await(1, DAYS);
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
    }
  }

  @Check
  static void loopsWithoutCalls() throws Throwable {
    whileCrowded(index -> spin());
  }

  @Check
  static void recursionWithoutLoops() throws Throwable {
    whileCrowded(index -> assertTrue(branch(90) > 0));
  }

  @Check
  static void loopsThatHoldMonitors() throws Throwable {
    Object[] monitors = Stream.generate(Object::new).limit(CROWD).toArray();
    whileCrowded(
        index -> {
          synchronized (monitors[index]) {
            spin();
          }
        });
  }

  @Check
  static void loopsInsideTheJdk() throws Throwable {
    // The loop and its condition are the JDK's code, which has no checks.
    AtomicBoolean busy = new AtomicBoolean(true);
    MethodHandle get =
        MethodHandles.publicLookup()
            .findVirtual(AtomicBoolean.class, "get", MethodType.methodType(boolean.class));
    MethodHandle nothing = MethodHandles.empty(MethodType.methodType(void.class));
    MethodHandle loop = MethodHandles.whileLoop(null, get.bindTo(busy), nothing);
    whileCrowded(index -> loop.invokeWithArguments(), () -> busy.set(false));
  }

  @Check
  static void pairsThatWakeEachOther() throws Throwable {
    List<Exchanger<Boolean>> tables =
        Stream.generate(Exchanger<Boolean>::new).limit(CROWD / 2).toList();
    whileCrowded(
        index -> {
          for (boolean leave = false; !leave; ) {
            leave = released;
            leave |= tables.get(index / 2).exchange(leave);
          }
        });
  }

  @Check
  static void aTimeOutOverBusyWork() throws Exception {
    ExecutorService pool = Executors.newCachedThreadPool();
    released = false;
    Callable<Long> endless = () -> branch(90);
    var results = pool.invokeAll(Collections.nCopies(CROWD, endless), 50, MILLISECONDS);
    released = true;
    pool.shutdown();
    assertTrue(results.stream().allMatch(Future::isCancelled));
  }

  @Check
  static void aClassInitializerThatWaits() throws Throwable {
    whileCrowded(index -> assertTrue(SlowToInitialize.READY), INITIALIZER_MAY_END::countDown);
  }

  @Check
  static void classLoadersThatWaitBeneathANativeFrame() throws Throwable {
    CountDownLatch gate = new CountDownLatch(1);
    final class Waiting extends ClassLoader {
      @Override
      protected Class<?> findClass(String name) throws ClassNotFoundException {
        try {
          gate.await();
        } catch (InterruptedException e) {
          throw new AssertionError(e);
        }
        throw new ClassNotFoundException(name);
      }
    }
    whileCrowded(
        index ->
            assertThrows(
                ClassNotFoundException.class, () -> Class.forName("Absent", true, new Waiting())),
        gate::countDown);
  }

  @Check
  static void filesThatBlockOnOpening() throws Throwable {
    List<Path> fifos = new ArrayList<>();
    while (fifos.size() < CROWD) {
      fifos.add(Fifo.create());
    }
    whileCrowded(
        index -> {
          Path fifo = fifos.get(index);
          try (var in =
              index % 2 == 0 ? Files.newInputStream(fifo) : new FileInputStream("" + fifo)) {
            assertEquals(3, in.read());
          }
        },
        () -> {
          for (Path fifo : fifos) {
            Fifo.send(fifo, 3);
          }
        });
  }

  @Check
  static void readsFromChildProcesses() throws Throwable {
    List<Process> children = new ArrayList<>();
    while (children.size() < CROWD) {
      children.add(new ProcessBuilder("cat").start());
    }
    whileCrowded(
        index -> {
          assertEquals(-1, children.get(index).getInputStream().read());
          assertEquals(0, children.get(index).waitFor());
        },
        () -> {
          for (Process child : children) {
            child.getOutputStream().close();
          }
        });
  }

  private static void whileCrowded(ThrowingConsumer<Integer> hog) throws Throwable {
    released = false;
    whileCrowded(hog, () -> released = true);
  }

  private static void whileCrowded(ThrowingConsumer<Integer> hog, Executable release)
      throws Throwable {
    CountDownLatch started = new CountDownLatch(CROWD);
    List<Task> crowd =
        Task.startMany(
            CROWD,
            index -> {
              started.countDown();
              hog.accept(index);
            });
    started.await();
    Thread.sleep(20);
    release.execute();
    Task.joinAll(crowd);
  }

  private static void spin() {
    while (!released) {}
  }

  private static long branch(int depth) {
    return depth == 0 || released ? 1 : branch(depth - 1) + branch(depth - 1);
  }
}
