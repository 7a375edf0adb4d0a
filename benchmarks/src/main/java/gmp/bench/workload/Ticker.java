package gmp.bench.workload;

import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Sleeps 1 ms at a time beside busy threads, and reports by how much the sleeps overran. The busy
 * threads stop by the clock, so a ticker that starves reports the length of the run.
 */
public final class Ticker implements Program {
  /** Keeps the busy threads' work from being optimised away. */
  private final AtomicLong sink = new AtomicLong();

  @Override
  public void run(Plan plan) throws InterruptedException {
    lateness(plan.size(), plan.warmUp());
    long[] sorted = lateness(plan.size(), plan.measure());
    report("p99", sorted[(int) Math.ceil(sorted.length * 0.99) - 1] / 1e6);
    report("median", sorted[sorted.length / 2] / 1e6);
  }

  private long[] lateness(int busyThreads, Duration length) throws InterruptedException {
    long[] late = new long[(int) length.toMillis() + 1];
    long end = System.nanoTime() + length.toNanos();
    Thread[] busy = new Thread[busyThreads];
    Arrays.setAll(busy, index -> Threads.start(() -> computeUntil(end)));
    int ticks = 0;
    long now;
    do {
      long due = System.nanoTime() + 1_000_000;
      Thread.sleep(1);
      now = System.nanoTime();
      check(now - due >= 0, "woke early");
      late[ticks++] = now - due;
    } while (now - end < 0);
    Threads.joinAll(busy);
    long[] sorted = Arrays.copyOf(late, ticks);
    Arrays.sort(sorted);
    return sorted;
  }

  private void computeUntil(long end) {
    long state = 1;
    while (System.nanoTime() - end < 0) {
      state = compute(state);
    }
    sink.addAndGet(state);
  }

  /** About ten microseconds of arithmetic. */
  static long compute(long seed) {
    long state = seed;
    for (int i = 0; i < 10_000; i++) {
      state = state * 6364136223846793005L + (state >>> 33);
    }
    return state;
  }
}
