package gmp.agent.engine;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Counts the starts and ends of threads on separate cache lines, since one CPU often starts the
 * threads that another ends.
 */
public final class Headcount {
  private final AtomicLong started = new Padded();
  private final AtomicLong ended = new Padded();

  /** Counts a start, and returns the number so far. */
  public long start() {
    return started.incrementAndGet();
  }

  /** Counts an end. */
  public void end() {
    ended.incrementAndGet();
  }

  /** The starts so far. */
  public long started() {
    return started.get();
  }

  /** The ends so far. */
  public long ended() {
    return ended.get();
  }

  /** Never less than the number that were alive at some moment during the call. */
  public long live() {
    long gone = ended.get();
    return started.get() - gone;
  }

  @SuppressWarnings({"UnusedVariable", "MultiVariableDeclaration", "serial"})
  private static final class Padded extends AtomicLong {
    private long pad0, pad1, pad2, pad3, pad4, pad5, pad6, pad7;
  }
}
