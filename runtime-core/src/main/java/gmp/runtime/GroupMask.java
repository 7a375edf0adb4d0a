package gmp.runtime;

import java.util.concurrent.atomic.AtomicLongArray;

/** A bit for each group. Each is written under the lock of that group's queue. */
final class GroupMask {
  private final AtomicLongArray words = new AtomicLongArray(Groups.MAX_GROUPS / Long.SIZE + 1);

  /** The words that are in use. Written under the lock of {@link Groups}. */
  private volatile int length = 1;

  void include(int index) {
    length = Math.max(length, index / Long.SIZE + 1);
  }

  /** Changes a bit, which must have the other value. */
  void set(int index, boolean on) {
    long bit = 1L << index;
    words.addAndGet(index / Long.SIZE, on ? bit : -bit);
  }

  /** The first bit that is set, from {@code index} on, or -1. */
  int next(int index) {
    long wanted = -1L << index;
    for (int word = index / Long.SIZE; word < length; word++) {
      long bits = words.get(word) & wanted;
      if (bits != 0) {
        return word * Long.SIZE + Long.numberOfTrailingZeros(bits);
      }
      wanted = -1L;
    }
    return -1;
  }
}
