package gmp.runtime;

import java.util.concurrent.atomic.AtomicLong;

/** One bit for each P, so that a scan need not touch every P's memory. Go's pMask. */
final class PMask {
  private final AtomicLong[] words = new AtomicLong[Config.MAX_PROCS / Long.SIZE];

  PMask() {
    for (int i = 0; i < words.length; i++) {
      words[i] = new AtomicLong();
    }
  }

  boolean has(int id) {
    return (words[id / Long.SIZE].get() & 1L << id) != 0;
  }

  /** The caller holds the lock that guards this P's bit. */
  void set(int id, boolean value) {
    if (has(id) != value) {
      words[id / Long.SIZE].addAndGet(value ? 1L << id : -(1L << id));
    }
  }
}
