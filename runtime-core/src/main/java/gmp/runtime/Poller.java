package gmp.runtime;

import java.io.IOException;

/** The OS's readiness notification, edge-triggered. */
public interface Poller {
  /** The most events in one batch. */
  int BATCH_SIZE = 128;

  /** The descriptor of the event that {@link #interrupt} causes. */
  int BREAK = -1;

  /** Watches {@code fd} in both directions until it closes, and reports its present readiness. */
  void watch(int fd) throws IOException;

  /** A buffer for one thread at a time to poll into. */
  Batch newBatch(int capacity);

  /** Makes every poll report {@link #BREAK} until {@link #clearInterrupt}. */
  void interrupt();

  /** Undoes {@link #interrupt}. */
  void clearInterrupt();

  /** The events of one poll. */
  interface Batch {
    /**
     * Polls, and returns the number of events.
     *
     * @param millis how long to wait for one; negative for no limit
     */
    int poll(int millis);

    /** The descriptor of an event. */
    int descriptor(int event);

    /** Whether a read would now make progress or fail. */
    boolean readable(int event);

    /** Whether a write would now make progress or fail. */
    boolean writable(int event);

    /**
     * Whether the stream has an end, an error or urgent data. A read stops short at those, and no
     * later edge need tell of what it left.
     */
    boolean irregular(int event);
  }
}
