package gmp.compatibility.programs;

import static org.junit.jupiter.api.Assertions.assertEquals;

import gmp.testing.Check;
import gmp.testing.Probe;
import gmp.testing.Task;
import java.util.concurrent.Phaser;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** Jetty's pool alone, through what every release since 9.4 has. */
public final class JettyPoolChecks {
  private JettyPoolChecks() {}

  @Check(seconds = 60)
  static void growsShrinksAndKeepsItsCounts() throws Exception {
    QueuedThreadPool pool = new QueuedThreadPool(4, 4);
    pool.setReservedThreads(0);
    pool.start();
    Phaser all = new Phaser(31);
    for (int i = 0; i < 30; i++) {
      pool.execute(
          () -> {
            Probe.assertGoroutine();
            all.arriveAndAwaitAdvance();
          });
    }
    all.arriveAndAwaitAdvance();
    Task.until(() -> pool.getThreads() == 4 && pool.getIdleThreads() == 4);
    assertEquals(0, pool.getQueueSize());
    pool.stop();
  }
}
