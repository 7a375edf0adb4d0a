package gmp.agent.diagnostics.inspect;

import gmp.runtime.Counter;
import gmp.runtime.Fiber;
import gmp.runtime.G;
import gmp.runtime.GState;
import gmp.runtime.Histogram;
import gmp.runtime.Scheduler;
import gmp.runtime.SchedulerReport;
import java.util.LinkedHashMap;
import java.util.Map;

/** The figures that {@code ps} and the MXBean share. */
public final class Metrics {
  private Metrics() {}

  /** The number of Gs in each {@link GState}, from a visit to every G. */
  private static long[] goroutinesByState(Scheduler scheduler) {
    long[] counts = new long[GState.WAITING + 1];
    for (Fiber fiber : scheduler.fibers()) {
      G g = fiber.g();
      int state = g == null ? GState.DEAD : g.state();
      if (state < counts.length) {
        counts[state]++;
      }
    }
    return counts;
  }

  /** Go's {@code /sched} metrics, apart from the histograms, under Go's names. */
  public static Map<String, Long> sched(Scheduler scheduler) {
    long[] states = goroutinesByState(scheduler);
    Map<String, Long> metrics = new LinkedHashMap<>();
    metrics.put("/sched/gomaxprocs:threads", (long) scheduler.procs());
    metrics.put("/sched/threads/total:threads", (long) SchedulerReport.threadCount(scheduler));
    metrics.put("/sched/goroutines:goroutines", sum(states));
    metrics.put(
        "/sched/goroutines-created:goroutines", scheduler.count(Counter.GOROUTINES_CREATED));
    metrics.put("/sched/goroutines/running:goroutines", states[GState.RUNNING]);
    metrics.put("/sched/goroutines/runnable:goroutines", states[GState.RUNNABLE]);
    metrics.put("/sched/goroutines/waiting:goroutines", states[GState.WAITING]);
    metrics.put("/sched/goroutines/not-in-go:goroutines", states[GState.SYSCALL]);
    return metrics;
  }

  /** The end of the {@link Histogram} bucket in which the given share of the counts is reached. */
  public static long quantileBound(long[] counts, double share) {
    double wanted = share * (double) sum(counts);
    long seen = 0;
    for (int bucket = 0; bucket < counts.length; bucket++) {
      seen += counts[bucket];
      if (seen > 0 && (double) seen >= wanted) {
        return Histogram.lowerBound(bucket + 1);
      }
    }
    return 0;
  }

  /** The total of some counts. */
  public static long sum(long[] counts) {
    long total = 0;
    for (long count : counts) {
      total += count;
    }
    return total;
  }
}
