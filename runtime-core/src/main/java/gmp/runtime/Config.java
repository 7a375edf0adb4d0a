package gmp.runtime;

/**
 * A scheduler's settings.
 *
 * @param procs the first number of Ps
 * @param sliceNanos how long a G runs before sysmon asks it to yield to waiting work
 * @param async whether sysmon takes the P from a G that does not answer
 * @param maxThreads the most Ms that the scheduler starts
 */
public record Config(int procs, long sliceNanos, boolean async, int maxThreads) {
  /** The most Ps that a scheduler can have. */
  public static final int MAX_PROCS = 1024;

  public Config {
    checkProcs(procs);
    if (sliceNanos <= 0 || maxThreads <= 0) {
      throw new IllegalArgumentException("the slice and the thread limit must be positive");
    }
  }

  /** The least time between two slices that are ended early, on one P. */
  long earlyGapNanos() {
    return sliceNanos / 20;
  }

  static void checkProcs(int procs) {
    if (procs < 1 || procs > MAX_PROCS) {
      throw new IllegalArgumentException("procs must be 1 to " + MAX_PROCS + ", not " + procs);
    }
  }
}
