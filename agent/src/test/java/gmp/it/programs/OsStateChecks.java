package gmp.it.programs;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Task;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;

/** What C and the kernel keep for each OS thread. The checks run in the order of their names. */
public final class OsStateChecks {
  private OsStateChecks() {}

  @Check
  static void aLibraryFindsWhatItsLoadSetUp() throws Exception {
    OsState.load();
    useUpMs();
    assertTrue(OsState.wasLoadedHere());
  }

  @Check(since = 21)
  static void aVirtualThreadReadsItsOwnErrorCode() throws Exception {
    // The JDK itself may move a thread that waits for another to load or link a class.
    failAndReadError(0);
    List<Task> callers = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      int first = 1000 * i;
      callers.add(
          Task.start(
              Virtual.threads(),
              () -> {
                for (int code = first; code < first + 10; code++) {
                  failAndReadError(code);
                }
              }));
    }
    Task.joinAll(callers);
  }

  private static void failAndReadError(int code) {
    OsState.fail(code, 1_000);
    // Now and then for longer than a slice.
    Busy.computeFor(code % 5 == 0 ? 15_000_000 : 0);
    assertEquals(code, OsState.lastError());
  }

  @Check
  static void anotherThreadsPriorityIsNotInherited() throws Exception {
    String before = niceness();
    int count = 24;
    Semaphore go = new Semaphore(0);
    CountDownLatch allHaveAnM = new CountDownLatch(count);
    List<Task> unrelated =
        Task.startMany(
            count,
            index -> {
              go.acquire();
              int unused = OsState.lastError();
              allHaveAnM.countDown();
              allHaveAnM.await();
              assertEquals(before, niceness());
            });
    Task.start(
            () -> {
              assertEquals(0, OsState.lowerPriority());
              for (int i = 0; i < count; i++) {
                go.release();
                Thread.sleep(1);
              }
            })
        .join();
    Task.joinAll(unrelated);
  }

  @Check
  static void boundProcessLivesExactlyAsLongAsItsStarter() throws Exception {
    FutureTask<Process> child = new FutureTask<>(OsStateChecks::startBoundProcess);
    Semaphore end = new Semaphore(0);
    Task.start(
        () -> {
          child.run();
          end.acquire();
        });
    assertOutlivesOtherThreads(child.get());
    end.release();
    assertEquals(128 + 9, child.get().waitFor());
  }

  @Check(since = 21)
  static void boundProcessOfAVirtualThreadOutlivesOtherThreads() throws Exception {
    FutureTask<Process> child = new FutureTask<>(OsStateChecks::startBoundProcess);
    Task.start(Virtual.threads(), child::run).join();
    assertOutlivesOtherThreads(child.get());
    child.get().destroyForcibly().waitFor();
  }

  /** A process that Linux kills when the OS thread that started it ends. */
  private static Process startBoundProcess() throws IOException {
    Process child =
        new ProcessBuilder("setpriv", "--pdeathsig", "KILL", "sh", "-c", "echo; exec cat").start();
    assertEquals('\n', child.getInputStream().read());
    return child;
  }

  private static void assertOutlivesOtherThreads(Process child) throws Exception {
    useUpMs();
    assertFalse(child.waitFor(100, MILLISECONDS));
  }

  /** A thread that has called native code takes its M with it when it ends. */
  private static void useUpMs() throws InterruptedException {
    int count = 48;
    CountDownLatch all = new CountDownLatch(count);
    Task.joinAll(
        Task.startMany(
            count,
            index -> {
              int unused = OsState.lastError();
              all.countDown();
              all.await();
            }));
  }

  private static String niceness() throws IOException {
    String stat = Files.readString(Path.of("/proc/thread-self/stat"));
    return stat.substring(stat.lastIndexOf(") ") + 2).split(" ", -1)[16];
  }
}
