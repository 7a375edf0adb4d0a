package gmp.bench.harness;

import gmp.bench.harness.Subject.Kind;
import org.jspecify.annotations.Nullable;

/**
 * One figure of a workload.
 *
 * @param key the name under which the probe reports it
 * @param baseline the subject that gmp is divided by
 */
record Metric(String key, String unit, Kind baseline, @Nullable Target target) {
  /** What gmp must reach: a bound on its ratio to the baseline, or on the figure itself. */
  record Target(boolean onRatio, boolean upper, double bound) {
    boolean isMetBy(double value) {
      return upper ? value <= bound : value > bound;
    }
  }

  static Metric of(String key, String unit) {
    return new Metric(key, unit, Kind.VIRTUAL, null);
  }

  Metric against(Kind other) {
    return new Metric(key, unit, other, target);
  }

  Metric ratioAtMost(double bound) {
    return new Metric(key, unit, baseline, new Target(true, true, bound));
  }

  Metric ratioAbove(double bound) {
    return new Metric(key, unit, baseline, new Target(true, false, bound));
  }

  Metric atMost(double bound) {
    return new Metric(key, unit, baseline, new Target(false, true, bound));
  }
}
