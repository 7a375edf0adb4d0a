package gmp.agent.engine.continuations;

import gmp.agent.jdk.OsUsage;

/**
 * One OS thread's CPU time, for that thread to read at every switch. The OS's clock takes a system
 * call, so for a moment after each reading this one runs on with the time of day.
 */
final class CpuClock {
  /** Too short for a sleep, and so also the most by which a reading can be ahead. */
  private static final long COAST_NANOS = 16_000;

  private long readAt = System.nanoTime() - COAST_NANOS;
  private long cpuAtReading;

  long now() {
    long time = System.nanoTime();
    if (time - readAt >= COAST_NANOS) {
      readAt = time;
      cpuAtReading = OsUsage.cpuNanos(OsUsage.CALLER);
    }
    return cpuAtReading + time - readAt;
  }
}
