package gmp.explore.jdk;

import static gmp.explore.jdk.Internals.U;

/** The identity hash in an object's header, where the JVM looks before it makes one up. */
public final class ObjectHeaders {
  private static final long HASH_MASK = 0x7fff_ffffL;
  private static final long LOCK_MASK = 0b11;
  private static final long UNLOCKED = 0b01;
  private static final int HASH_SHIFT = findHash();

  private ObjectHeaders() {}

  /** Whether {@link #setHash} would take effect. */
  public static boolean lacksHash(Object object) {
    return lacksHash(U.getLong(object, 0));
  }

  /** Gives the object this identity hash, unless it has one. */
  public static void setHash(Object object, long hash) {
    long header = U.getLong(object, 0);
    if (lacksHash(header)) {
      U.compareAndSetLong(
          object, 0, header, header | (Math.max(1, hash & HASH_MASK) << HASH_SHIFT));
    }
  }

  private static boolean lacksHash(long header) {
    return (header & LOCK_MASK) == UNLOCKED && ((header >>> HASH_SHIFT) & HASH_MASK) == 0;
  }

  private static int findHash() {
    Object sample = new Object();
    int hash = System.identityHashCode(sample);
    long header = U.getLong(sample, 0);
    for (int shift = 0; shift <= Long.SIZE - 31; shift++) {
      if (((header >>> shift) & HASH_MASK) == hash) {
        return shift;
      }
    }
    throw new IllegalStateException("this JVM keeps identity hashes in an unknown place");
  }
}
