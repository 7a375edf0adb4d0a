package gmp.agent.hooks;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** Counts converted threads, main apart, for the counts that the JVM keeps of its own. */
public final class Census {
  private static final AtomicLong STARTED = new AtomicLong();
  private static final AtomicLong ENDED = new AtomicLong();
  private static final AtomicLong CARRIERS_STARTED = new AtomicLong();
  private static final AtomicInteger PEAK = new AtomicInteger();
  private static final AtomicInteger REPORTED_PEAK = new AtomicInteger();

  private Census() {}

  /** A thread is about to start as a G. */
  public static void threadStarted() {
    raise(PEAK, (int) (STARTED.incrementAndGet() - ENDED.get()));
  }

  /** It has ended, or could not be started. */
  public static void threadEnded() {
    ENDED.incrementAndGet();
  }

  /** One of the continuations engine's own OS threads has started. */
  public static void carrierStarted() {
    CARRIERS_STARTED.incrementAndGet();
  }

  /** Converted threads that are alive. */
  public static int live() {
    long ended = ENDED.get();
    return (int) (STARTED.get() - ended);
  }

  /** Threads that the program has started, given the number that the JVM has. */
  public static long started(long osThreadsStarted) {
    return osThreadsStarted - CARRIERS_STARTED.get() + STARTED.get();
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
