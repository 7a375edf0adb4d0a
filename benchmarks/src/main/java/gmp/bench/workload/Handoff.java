package gmp.bench.workload;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;

/** A producer hands numbers to a consumer through a one-slot queue. An operation is one item. */
public final class Handoff extends Repeated {
  @Override
  Lap lap(int size, int repeats) throws InterruptedException {
    BlockingQueue<Integer> slot = new ArrayBlockingQueue<>(1);
    long nanos =
        Team.time(
            2,
            index -> {
              for (int i = 0; i < repeats; i++) {
                if (index == 0) {
                  slot.put(i);
                } else {
                  check(slot.take() == i, "an item came out of order");
                }
              }
            });
    return new Lap(repeats, nanos);
  }
}
