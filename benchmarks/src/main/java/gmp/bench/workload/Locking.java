package gmp.bench.workload;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** Threads count under one {@code ReentrantLock}. An operation is a lock and an unlock. */
public final class Locking extends Repeated {
  private final Lock lock = new ReentrantLock();
  private long count;

  @Override
  Lap lap(int size, int repeats) throws InterruptedException {
    count = 0;
    Lap lap = Lap.ofEach(size, repeats, i -> increment());
    check(count == lap.operations(), "an increment was lost");
    return lap;
  }

  private void increment() {
    lock.lock();
    try {
      count++;
    } finally {
      lock.unlock();
    }
  }
}
