package gmp.bench.workload;

/**
 * Each thread starts ten more and sums what they send it, down to {@code size} leaves, which send
 * their own numbers. An operation is one thread.
 */
public final class Tree extends Repeated {
  private static final int FAN_OUT = 10;

  @Override
  Lap lap(int leaves, int repeats) throws InterruptedException {
    long start = System.nanoTime();
    for (int repeat = 0; repeat < repeats; repeat++) {
      check(sum(0, leaves) == leaves * (leaves - 1L) / 2, "a leaf was lost or counted twice");
    }
    long threads = (leaves - 1L) * FAN_OUT / (FAN_OUT - 1);
    return new Lap(threads * repeats, System.nanoTime() - start);
  }

  private static long sum(int first, int leaves) throws InterruptedException {
    if (leaves == 1) {
      return first;
    }
    Pipe<Long> sums = Pipe.withCapacity(FAN_OUT);
    int share = leaves / FAN_OUT;
    for (int child = 0; child < FAN_OUT; child++) {
      int from = first + child * share;
      Pipe.go(() -> sums.send(sum(from, share)));
    }
    long total = 0;
    for (int child = 0; child < FAN_OUT; child++) {
      total += sums.receive();
    }
    return total;
  }
}
