package gmp.bench.workload;

import java.util.concurrent.atomic.LongAdder;

/**
 * Two busy threads named {@code few} against many named {@code many}: who does how much of the
 * work.
 */
public final class Weighted implements Program {
  private final LongAdder few = new LongAdder();
  private final LongAdder many = new LongAdder();

  @Override
  public void run(Plan plan) throws InterruptedException {
    for (int i = 0; i < 2 + plan.size(); i++) {
      LongAdder work = i < 2 ? few : many;
      Threads.start(
          i < 2 ? "few" : "many",
          () -> {
            for (long state = 1; ; state = Ticker.compute(state)) {
              work.add(state == 0 ? 0 : 1);
            }
          });
    }
    Thread.sleep(plan.warmUp().toMillis());
    few.reset();
    many.reset();
    Thread.sleep(plan.measure().toMillis());
    double ours = few.doubleValue();
    double share = 100 * ours / (ours + many.doubleValue());
    report("error", Math.abs(share - 75));
    report("share", share);
  }
}
