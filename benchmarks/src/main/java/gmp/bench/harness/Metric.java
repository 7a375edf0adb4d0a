package gmp.bench.harness;

import gmp.bench.harness.Subject.Kind;
import org.jspecify.annotations.Nullable;

/**
 * One figure of a workload.
 *
 * @param key the name under which the probe reports it
 * @param baseline the subject that gmp is divided by
 * @param mostRatio the most that this ratio may be, if there is a target
 */
record Metric(String key, String unit, Kind baseline, @Nullable Double mostRatio) {

  static Metric of(String key, String unit) {
    return new Metric(key, unit, Kind.VIRTUAL, null);
  }

  Metric against(Kind other) {
    return new Metric(key, unit, other, mostRatio);
  }

  Metric ratioAtMost(double bound) {
    return new Metric(key, unit, baseline, bound);
  }
}
