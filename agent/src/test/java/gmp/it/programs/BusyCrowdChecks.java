package gmp.it.programs;

import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Probe;
import gmp.testing.Task;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** A crowd wakes last-resort checks for a moment after it has gone, so it has a JVM of its own. */
public final class BusyCrowdChecks {
  private static final int CROWD = 200;
  private static final AtomicInteger running = new AtomicInteger();

  private static volatile boolean stop;

  private BusyCrowdChecks() {}

  @Check(since = 21, seconds = 60)
  static void aCrowdInACountedLoopSharesOsThreads() throws Exception {
    int before = Probe.osThreads();
    List<Task> hogs = Task.startMany(CROWD, i -> count());
    Task.until(() -> running.get() == CROWD);
    int added = Probe.osThreads() - before;
    stop = true;
    Task.joinAll(hogs);
    assertTrue(added < CROWD / 2, added + " more OS threads");
  }

  private static void count() {
    running.incrementAndGet();
    for (long i = 0; i < Long.MAX_VALUE && goesOn(); i++) {}
  }

  private static boolean goesOn() {
    return !stop;
  }
}
