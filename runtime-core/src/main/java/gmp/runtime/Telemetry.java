package gmp.runtime;

import org.jspecify.annotations.Nullable;

/** Where the scheduler's events go: to its counters, its histograms and the observer. */
final class Telemetry {
  static final Observer NOBODY = new Observer() {};

  /** Its multiples fall evenly, so the samples cannot keep step with a cycle in the program. */
  private static final int GOLDEN_RATIO = 0x9E3779B9;

  @Stable final Latencies latencies = new Latencies();
  @Stable private final StripedCounts counts = new StripedCounts(Counter.values().length);
  @Stable private final Clock clock;

  /** Not volatile: it does no harm to hear of a change late. */
  Observer observer = NOBODY;

  Telemetry(Clock clock) {
    this.clock = clock;
  }

  void reserve(int procs) {
    counts.reserve(procs);
    latencies.runnable.buckets.reserve(procs);
  }

  /** A P that is on loan is not held, since sysmon may be giving it to another M. */
  void count(@Nullable P held, Counter counter, long amount) {
    counts.add(held, counter.ordinal(), amount);
  }

  long total(Counter counter) {
    return counts.sum(counter.ordinal());
  }

  /** The caller has ended the wait of {@code g}, and has yet to queue it. */
  void readied(G g) {
    becameRunnable(g);
    observer.readied(g);
  }

  void becameRunnable(G g) {
    int draw = ((int) g.id + ++g.timesRunnable) * GOLDEN_RATIO;
    if (draw >>> (Integer.SIZE - Latencies.SAMPLING_BITS) == 0) {
      g.runnableSince = clock.now();
    }
  }

  void beganRunning(P held, G g) {
    if (g.runnableSince != 0) {
      latencies.runnable.record(held, clock.now() - g.runnableSince);
      g.runnableSince = 0;
    }
  }

  void worldStopped(long nanos) {
    latencies.stopping.record(null, nanos);
    observer.worldStopped(nanos);
  }

  void worldStarted(long nanos, int procs) {
    latencies.stopped.record(null, nanos);
    observer.worldStarted(procs);
  }
}
