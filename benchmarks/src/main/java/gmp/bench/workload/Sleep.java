package gmp.bench.workload;

/** Threads sleep 100 µs over and over. An operation is one sleep, of any thread. */
public final class Sleep extends Repeated {
  private static final int NAP_NANOS = 100_000;

  @Override
  Lap lap(int size, int repeats) throws InterruptedException {
    long nanos =
        Team.time(
            size,
            index -> {
              long start = System.nanoTime();
              for (int i = 0; i < repeats; i++) {
                Thread.sleep(0, NAP_NANOS);
              }
              check(System.nanoTime() - start >= (long) repeats * NAP_NANOS, "woke early");
            });
    return new Lap((long) size * repeats, nanos);
  }
}
