package gmp.bench.workload;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.LongAdder;

/** Half of the threads fill a roomy queue, and half empty it. An operation is one item. */
public final class Queueing extends Repeated {
  @Override
  Lap lap(int size, int repeats) throws InterruptedException {
    BlockingQueue<Integer> queue = new LinkedBlockingQueue<>(1_024);
    LongAdder total = new LongAdder();
    long nanos =
        Team.time(
            size,
            index -> {
              long sum = 0;
              for (int i = 0; i < repeats; i++) {
                if (index % 2 == 0) {
                  queue.put(i);
                  sum += i;
                } else {
                  sum -= queue.take();
                }
              }
              total.add(sum);
            });
    check(total.sum() == 0, "an item was lost");
    return new Lap((long) size / 2 * repeats, nanos);
  }
}
