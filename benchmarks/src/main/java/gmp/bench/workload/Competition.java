package gmp.bench.workload;

import java.util.concurrent.atomic.AtomicLong;

/**
 * A moment in which many more threads are busy than there are CPUs, as at some time in most
 * programs. Whatever a scheduler switches on to cope with that is then part of the measurement.
 */
public final class Competition {
  /** The system property that has {@link Driver} hold one before the program. */
  public static final String PROPERTY = "bench.compete";

  private static final long NANOS = 500_000_000;

  /** Keeps the work from being optimised away. */
  private static final AtomicLong SINK = new AtomicLong();

  private Competition() {}

  static void hold() throws InterruptedException {
    long end = System.nanoTime() + NANOS;
    Team.time(
        32 * Runtime.getRuntime().availableProcessors(),
        index -> {
          long state = index;
          do {
            state = Ticker.compute(state);
          } while (System.nanoTime() - end < 0);
          SINK.addAndGet(state);
        });
  }
}
