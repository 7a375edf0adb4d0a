package gmp.runtime;

/** The scheduler's histograms, which are always on. Go's timeToRun and stwTotalTimeOther. */
public final class Latencies {
  static final int SAMPLING_BITS = 5;

  /** One wait for a P in this many is timed. Go times one in 8, but reads a cheaper clock. */
  public static final int SAMPLING = 1 << SAMPLING_BITS;

  /** From runnable to running. */
  public final Histogram runnable = new Histogram();

  /** From the request to stop the world until it has stopped. */
  public final Histogram stopping = new Histogram();

  /** From the request to stop the world until it restarts. */
  public final Histogram stopped = new Histogram();

  Latencies() {}
}
