package gmp.bench.explore;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Three threads each count under a monitor, under a lock and atomically, and main checks the sums.
 */
public final class ThreeThreads {
  private static final int THREADS = 3;

  private final Lock lock = new ReentrantLock();
  private final AtomicInteger atomic = new AtomicInteger();
  private int underMonitor;
  private int underLock;

  private ThreeThreads() {}

  /** Runs once. {@code explore} reports how many times a second it can do that. */
  public static void main(String[] args) throws InterruptedException {
    ThreeThreads counts = new ThreeThreads();
    Thread[] threads = new Thread[THREADS];
    for (int i = 0; i < THREADS; i++) {
      threads[i] = new Thread(counts::count);
      threads[i].start();
    }
    for (Thread thread : threads) {
      thread.join();
    }
    if (counts.underMonitor + counts.underLock + counts.atomic.get() != 3 * THREADS) {
      throw new AssertionError("an update was lost");
    }
  }

  private void count() {
    synchronized (this) {
      underMonitor++;
    }
    lock.lock();
    try {
      underLock++;
    } finally {
      lock.unlock();
    }
    atomic.incrementAndGet();
  }
}
