package gmp.bench.workload;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;

/**
 * Threads wake on a staggered schedule, 20,000 a second in all however many they are, so that only
 * the number of pending timers varies. Reports the process's CPU time for each wake-up.
 */
public final class Timers implements Program {
  private static final long SPACING_NANOS = 50_000;

  @Override
  public void run(Plan plan) throws InterruptedException {
    long period = plan.size() * SPACING_NANOS;
    long origin = System.nanoTime();
    LongAdder wakeUps = new LongAdder();
    Team.Member timer =
        index -> {
          while (true) {
            long now = System.nanoTime();
            long delay = period - Math.floorMod(now - origin - index * SPACING_NANOS, period);
            TimeUnit.NANOSECONDS.sleep(delay);
            // Before JDK 21, sleep rounded to whole milliseconds.
            check(System.nanoTime() - now > delay - 1_000_000, "woke early");
            wakeUps.increment();
          }
        };
    new Team(plan.size(), timer).release();
    Thread.sleep(plan.warmUp().toMillis());

    long cpuBefore = cpuNanos();
    long before = wakeUps.sum();
    Thread.sleep(plan.measure().toMillis());
    long count = wakeUps.sum() - before;
    check(count > 0, "no timer fired");
    report("cpu", (cpuNanos() - cpuBefore) / 1e3 / count);
  }

  private static long cpuNanos() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos();
  }
}
