package gmp.runtime;

import org.jspecify.annotations.Nullable;

/** Counts durations in buckets that double in width. Any thread may record or read. */
public final class Histogram {
  /** The last bucket begins at about nine minutes, and has no end. */
  private static final int BUCKETS = 41;

  final StripedCounts buckets = new StripedCounts(BUCKETS);

  Histogram() {}

  /** The least duration, in nanoseconds, that falls in a bucket. */
  public static long lowerBound(int bucket) {
    return bucket == 0 ? 0 : 1L << (bucket - 1);
  }

  /** The count in each bucket. */
  public long[] counts() {
    long[] copy = new long[BUCKETS];
    for (int i = 0; i < BUCKETS; i++) {
      copy[i] = buckets.sum(i);
    }
    return copy;
  }

  void record(@Nullable P held, long nanos) {
    int bucket = Long.SIZE - Long.numberOfLeadingZeros(Math.max(nanos, 0));
    buckets.add(held, Math.min(bucket, BUCKETS - 1), 1);
  }
}
