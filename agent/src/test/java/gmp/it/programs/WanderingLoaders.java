package gmp.it.programs;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertSame;

import gmp.testing.Task;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.function.Executable;

/**
 * Threads load a class on a new M, move to another, wait in a monitor and end; then the Ms load
 * classes again. The JVM keeps state for each thread that has run an agent's transformer, and frees
 * it when such a thread ends, so no M may still point to it. Needs a P for each thread.
 */
public final class WanderingLoaders {
  private static final int THREADS = 6;

  private WanderingLoaders() {}

  public static void main(String[] args) throws Throwable {
    loadAClass();
    Semaphore mayEnd = new Semaphore(0);
    Semaphore loaded = new Semaphore(0);
    Object monitor = new Object();
    List<Task> wanderers =
        loadOnSeparateMs(
            () -> {
              loaded.release();
              mayEnd.acquire();
              synchronized (monitor) {
                MILLISECONDS.timedWait(monitor, 1);
              }
            });
    loaded.acquire(THREADS);
    mayEnd.release(THREADS);
    Task.joinAll(wanderers);
    Task.joinAll(loadOnSeparateMs(() -> {}));
  }

  /** The threads spin until all have loaded, one at a time, so no two share an M or contend. */
  private static List<Task> loadOnSeparateMs(Executable then) {
    AtomicInteger turn = new AtomicInteger(-THREADS);
    return Task.startMany(
        THREADS,
        index -> {
          turn.incrementAndGet();
          while (turn.get() != index) {}
          loadAClass();
          turn.incrementAndGet();
          while (turn.get() != THREADS) {}
          then.execute();
        });
  }

  private static void loadAClass() throws Exception {
    URL[] path = {Fifo.class.getProtectionDomain().getCodeSource().getLocation()};
    try (URLClassLoader loader = new URLClassLoader(path, null)) {
      assertSame(loader, loader.loadClass(Fifo.class.getName()).getClassLoader());
    }
  }
}
