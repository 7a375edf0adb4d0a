package gmp.it.programs;

import gmp.testing.Check;
import gmp.testing.Task;
import java.util.List;
import java.util.concurrent.CountDownLatch;

/** More threads than the default of {@code maxthreads}, in a wait that may keep its OS thread. */
public final class CrowdChecks {
  private CrowdChecks() {}

  @Check(seconds = 50)
  static void allWaitOnMonitorsAtOnce() throws Exception {
    int count = 10_050;
    CountDownLatch waiting = new CountDownLatch(count);
    List<Task> waiters =
        Task.startMany(
            count,
            index -> {
              Object own = new Object();
              synchronized (own) {
                waiting.countDown();
                try {
                  while (true) {
                    own.wait();
                  }
                } catch (InterruptedException allHaveCome) {
                  // That ends the thread.
                }
              }
            });
    waiting.await();
    waiters.forEach(waiter -> waiter.thread().interrupt());
    Task.joinAll(waiters);
  }
}
