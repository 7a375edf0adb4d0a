package gmp.bench.workload;

import gmp.Chan;
import gmp.Gmp;
import gmp.Select;
import java.util.Objects;

/**
 * One thread takes items from several producers, unbuffered. Under gmp it selects among a channel
 * for each. Queues have no select, so there the producers share one. An operation is one item.
 */
public final class FanIn extends Repeated {
  private long sum;

  @Override
  Lap lap(int producers, int repeats) throws InterruptedException {
    long items = (long) producers * repeats;
    long start = System.nanoTime();
    sum = 0;
    if (Pipe.UNDER_GMP) {
      select(producers, repeats);
    } else {
      share(producers, repeats);
    }
    check(sum == items * (repeats - 1) / 2, "an item was lost or came twice");
    return new Lap(items, System.nanoTime() - start);
  }

  private void select(int producers, int repeats) {
    Select select = new Select();
    for (int producer = 0; producer < producers; producer++) {
      Chan<Integer> channel = new Chan<>(0);
      select.receive(channel, item -> sum += Objects.requireNonNull(item));
      Gmp.go(
          () -> {
            for (int i = 0; i < repeats; i++) {
              channel.send(i);
            }
          });
    }
    for (long left = (long) producers * repeats; left > 0; left--) {
      select.run();
    }
  }

  private void share(int producers, int repeats) throws InterruptedException {
    Pipe<Integer> shared = Pipe.withCapacity(0);
    for (int producer = 0; producer < producers; producer++) {
      Pipe.go(
          () -> {
            for (int i = 0; i < repeats; i++) {
              shared.send(i);
            }
          });
    }
    for (long left = (long) producers * repeats; left > 0; left--) {
      sum += shared.receive();
    }
  }
}
