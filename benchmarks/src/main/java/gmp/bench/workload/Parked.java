package gmp.bench.workload;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;

/** Parks many threads, and reports the live heap that each adds. */
public final class Parked implements Program {
  private volatile boolean released;

  @Override
  public void run(Plan plan) throws InterruptedException {
    Thread[] threads = new Thread[plan.size()];
    CountDownLatch running = new CountDownLatch(threads.length);
    Threads.Body body =
        () -> {
          running.countDown();
          while (!released) {
            LockSupport.park();
          }
        };
    long before = liveHeap();
    for (int i = 0; i < threads.length; i++) {
      threads[i] = Threads.start(body);
    }
    running.await();
    long after = liveHeap();

    for (Thread thread : threads) {
      check(thread.isAlive(), "a thread ended while it should be parked");
    }
    released = true;
    for (Thread thread : threads) {
      LockSupport.unpark(thread);
    }
    Threads.joinAll(threads);
    report("heap", (double) (after - before) / threads.length);
  }

  private static long liveHeap() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
