package gmp.bench.workload;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.LongAdder;

/** {@link Spawn} with threads that wait for each other, so that all are alive at once. */
public final class Crowd extends Spawn {
  @Override
  Threads.Body bodyForBatch(int size, LongAdder ran) {
    CountDownLatch gathered = new CountDownLatch(size);
    return () -> {
      gathered.countDown();
      gathered.await();
      ran.increment();
    };
  }
}
