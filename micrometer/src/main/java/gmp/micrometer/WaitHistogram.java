package gmp.micrometer;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import javax.management.openmbean.CompositeData;

/**
 * The scheduler's histogram as a timer with the same buckets. Micrometer cannot be handed counts,
 * so each new sample is recorded at the middle of its bucket.
 */
final class WaitHistogram implements Runnable {
  // Powers of two, in nanoseconds: from about a microsecond to about 17 s.
  private static final int FIRST_BOUND = 10;
  private static final int LAST_BOUND = 34;

  private final SchedulerBean bean;
  private final Timer timer;
  private long[] recorded;

  WaitHistogram(SchedulerBean bean, MeterRegistry registry) {
    this.bean = bean;
    recorded = (long[]) bean.latencies().get("counts");
    timer =
        Timer.builder("gmp.scheduler.wait")
            .description("How long threads waited for a P, from one wait in 32")
            .serviceLevelObjectives(
                IntStream.rangeClosed(FIRST_BOUND, LAST_BOUND)
                    .mapToObj(power -> Duration.ofNanos(1L << power))
                    .toArray(Duration[]::new))
            .register(registry);
  }

  /** Records the samples since the last call. */
  @Override
  public void run() {
    CompositeData histogram = bean.latencies();
    long[] counts = (long[]) histogram.get("counts");
    double[] bounds = (double[]) histogram.get("buckets");
    for (int i = 0; i < counts.length; i++) {
      long middle = Math.round(bounds[i] * 1.5e9);
      for (long left = counts[i] - recorded[i]; left > 0; left--) {
        timer.record(middle, TimeUnit.NANOSECONDS);
      }
    }
    recorded = counts;
  }
}
