package gmp.bench.workload;

import java.util.concurrent.atomic.AtomicLong;

/** Threads do nothing but yield. An operation is one call. */
public final class Yield extends Repeated {
  @Override
  Lap lap(int size, int repeats) throws InterruptedException {
    AtomicLong yields = new AtomicLong();
    long nanos =
        Team.time(
            size,
            index -> {
              int count = 0;
              for (; count < repeats; count++) {
                Thread.yield();
              }
              yields.addAndGet(count);
            });
    check(yields.get() == (long) size * repeats, "a thread did not finish");
    return new Lap(yields.get(), nanos);
  }
}
