package gmp.runtime;

/** The scheduler's histograms, which are always on. Go's timeToRun and stwTotalTimeOther. */
public final class Latencies {
  private static final int SAMPLING_BITS = 5;

  /** One wait for a P in this many is timed. Go times one in 8, but reads a cheaper clock. */
  public static final int SAMPLING = 1 << SAMPLING_BITS;

  /** Its multiples fall evenly, so the samples cannot keep step with a cycle in the program. */
  private static final int GOLDEN_RATIO = 0x9E3779B9;

  /** From runnable to running. */
  public final Histogram runnable = new Histogram();

  /** From the request to stop the world until it has stopped. */
  public final Histogram stopping = new Histogram();

  /** From the request to stop the world until it restarts. */
  public final Histogram stopped = new Histogram();

  private final Scheduler scheduler;

  /** Belongs to whoever is stopping the world. */
  private long stopRequested;

  Latencies(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  /** The caller owns {@code g}, and has yet to queue it. */
  void becameRunnable(G g) {
    int draw = ((int) g.id + ++g.timesRunnable) * GOLDEN_RATIO;
    if (draw >>> (Integer.SIZE - SAMPLING_BITS) == 0) {
      g.runnableSince = scheduler.now();
    }
  }

  void beganRunning(G g) {
    if (g.runnableSince != 0) {
      runnable.record(scheduler.now() - g.runnableSince);
      g.runnableSince = 0;
    }
  }

  void worldStopped(long requested) {
    stopRequested = requested;
    stopping.record(scheduler.now() - requested);
  }

  void worldStarted() {
    stopped.record(scheduler.now() - stopRequested);
  }
}
