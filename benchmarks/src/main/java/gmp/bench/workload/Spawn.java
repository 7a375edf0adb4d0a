package gmp.bench.workload;

import java.util.concurrent.atomic.LongAdder;

/** Starts threads that end at once, then joins them. An operation is one thread. */
public class Spawn extends Repeated {
  Threads.Body bodyForBatch(int size, LongAdder ran) {
    return ran::increment;
  }

  @Override
  Lap lap(int size, int repeats) throws InterruptedException {
    LongAdder ran = new LongAdder();
    Thread[] threads = new Thread[size];
    long start = System.nanoTime();
    for (int repeat = 0; repeat < repeats; repeat++) {
      Threads.Body body = bodyForBatch(size, ran);
      for (int i = 0; i < size; i++) {
        threads[i] = Threads.start(body);
      }
      Threads.joinAll(threads);
    }
    long nanos = System.nanoTime() - start;
    check(ran.sum() == (long) size * repeats, "a thread was lost or ran twice");
    return new Lap(ran.sum(), nanos);
  }
}
