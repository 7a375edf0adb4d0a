package gmp.runtime;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Counters with a row for each P, which its owner writes with no atomic step. */
final class StripedCounts {
  /** A cache line of unused slots at each end of a row. */
  private static final int MARGIN = 8;

  /** For callers that hold no P. */
  private final AtomicLong[] shared;

  /** By the P's id. A row outlives its P, so no count is lost or moved in a resize. */
  private volatile long[][] rows = new long[0][];

  StripedCounts(int width) {
    shared = new AtomicLong[width];
    for (int i = 0; i < width; i++) {
      shared[i] = new AtomicLong();
    }
  }

  /** The world is stopped. */
  void reserve(int procs) {
    long[][] more = Arrays.copyOf(rows, Math.max(procs, rows.length));
    for (int id = rows.length; id < procs; id++) {
      more[id] = new long[shared.length + 2 * MARGIN];
    }
    rows = more;
  }

  void add(@Nullable P held, int index, long amount) {
    if (held == null) {
      shared[index].addAndGet(amount);
    } else {
      rows[held.id][MARGIN + index] += amount;
    }
  }

  long sum(int index) {
    long sum = shared[index].get();
    for (long[] row : rows) {
      sum += row[MARGIN + index];
    }
    return sum;
  }
}
