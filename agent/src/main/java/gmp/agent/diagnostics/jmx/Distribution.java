package gmp.agent.diagnostics.jmx;

import gmp.agent.diagnostics.inspect.Metrics;
import gmp.runtime.Histogram;

/** A histogram at one moment, shaped like Go's Float64Histogram. Times are in seconds. */
public final class Distribution {
  private static final double NANOS_PER_SECOND = 1e9;

  private final long[] counts;

  Distribution(Histogram histogram) {
    counts = histogram.counts();
  }

  /** Count {@code i} is of the times from bucket boundary {@code i} up to the next. */
  public long[] getCounts() {
    return counts.clone();
  }

  /** The boundaries: one more than the counts, and the last is infinite. */
  public double[] getBuckets() {
    double[] bounds = new double[counts.length + 1];
    for (int i = 0; i < counts.length; i++) {
      bounds[i] = (double) Histogram.lowerBound(i) / NANOS_PER_SECOND;
    }
    bounds[counts.length] = Double.POSITIVE_INFINITY;
    return bounds;
  }

  /** The total of the counts. */
  public long getSamples() {
    return Metrics.sum(counts);
  }

  /** The end of the bucket that holds the median. */
  public double getP50() {
    return (double) Metrics.quantileBound(counts, 0.5) / NANOS_PER_SECOND;
  }

  /** The end of the bucket that holds the 99th percentile. */
  public double getP99() {
    return (double) Metrics.quantileBound(counts, 0.99) / NANOS_PER_SECOND;
  }
}
