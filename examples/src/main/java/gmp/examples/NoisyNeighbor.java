package gmp.examples;

import java.util.concurrent.atomic.LongAdder;

/**
 * Two threads serve requests beside thirty that write reports. The program knows nothing of groups.
 */
public final class NoisyNeighbor {
  private static final long MILLIS = 1000;

  private NoisyNeighbor() {}

  public static void main(String[] args) throws InterruptedException {
    LongAdder served = start("server-", 2);
    LongAdder reported = start("report-", 30);
    Thread.sleep(MILLIS / 2);
    served.reset();
    reported.reset();
    Thread.sleep(MILLIS);
    long service = served.sum();
    long reports = reported.sum();
    System.out.printf(
        "the service did %d steps, and the reports did %d (%d%%)%n",
        service, reports, 100 * reports / Math.max(1, service + reports));
  }

  private static LongAdder start(String name, int threads) {
    LongAdder steps = new LongAdder();
    for (int i = 0; i < threads; i++) {
      Thread thread = new Thread(() -> work(steps), name + i);
      thread.setDaemon(true);
      thread.start();
    }
    return steps;
  }

  private static void work(LongAdder steps) {
    for (long state = 1; state != 0; steps.increment()) {
      for (int i = 0; i < 50_000; i++) {
        state = state * 6364136223846793005L + (state >>> 33);
      }
    }
  }
}
