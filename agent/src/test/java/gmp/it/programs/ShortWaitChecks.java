package gmp.it.programs;

import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Task;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.function.Executable;

/** A poll with a wait of one nanosecond is no busy loop. For one P that nothing preempts. */
public final class ShortWaitChecks {
  private ShortWaitChecks() {}

  @Check
  static void aPark() throws Throwable {
    assertWaits(() -> LockSupport.parkNanos(1));
  }

  @Check
  static void aSleep() throws Throwable {
    assertWaits(() -> Thread.sleep(0, 1));
  }

  private static void assertWaits(Executable wait) throws Throwable {
    AtomicBoolean done = new AtomicBoolean();
    Task other = Task.start(() -> done.set(true));
    while (!done.get()) {
      wait.execute();
    }
    other.join();

    // A slow machine can only make this longer.
    long began = System.nanoTime();
    for (int i = 0; i < 100; i++) {
      wait.execute();
    }
    assertTrue(System.nanoTime() - began >= 1_000_000);
  }
}
