package gmp.agent.engine;

import java.util.concurrent.atomic.AtomicInteger;

/** Counts converted threads, main apart, for the counts that the JVM keeps of its own. */
public final class ThreadCounts {
  private static final Headcount THREADS = new Headcount();
  private static final AtomicInteger PEAK = new AtomicInteger();
  private static final AtomicInteger REPORTED_PEAK = new AtomicInteger();

  /** An earlier count of ends, which mostly shows that a start makes no new peak. */
  private static volatile long endsSeen;

  private ThreadCounts() {}

  /** A thread is about to start as a G. */
  public static void threadStarted() {
    long starts = THREADS.start();
    if (starts - endsSeen > PEAK.get()) {
      long ends = THREADS.ended();
      endsSeen = ends;
      raise(PEAK, (int) (starts - ends));
    }
  }

  /** It has ended, or could not be started. */
  public static void threadEnded() {
    THREADS.end();
  }

  /** Converted threads that are alive. */
  public static int live() {
    return (int) THREADS.live();
  }

  /** Converted threads that have been started. */
  public static long started() {
    return THREADS.started();
  }

  /** The most threads alive at once, given the number of the program's that are OS threads now. */
  public static int peak(int keptThreads) {
    raise(REPORTED_PEAK, keptThreads + Math.max(PEAK.get(), live()));
    return REPORTED_PEAK.get();
  }

  /** Forgets the peak. */
  public static void resetPeak() {
    PEAK.set(live());
    REPORTED_PEAK.set(0);
  }

  private static void raise(AtomicInteger most, int value) {
    int known = most.get();
    while (known < value && !most.compareAndSet(known, value)) {
      known = most.get();
    }
  }
}
