package gmp.agent.engine;

import org.jspecify.annotations.Nullable;

/**
 * Heap set aside for making Ms. When the heap is full a G's stack cannot be saved, so the G waits
 * on its M, and the thread that would free memory may have no M left to run on.
 */
final class HeapReserve {
  private static final long MEGABYTE = 1 << 20;

  /** A collector can reuse only whole regions, which are about a two-thousandth of the heap. */
  private static final long BYTES =
      Math.max(MEGABYTE, Math.min(Runtime.getRuntime().maxMemory() / 1024, 4 * MEGABYTE));

  private static final long REFILL_AFTER_NANOS = 10_000_000_000L;

  private volatile byte @Nullable [] reserve;
  private volatile long releasedAt = System.nanoTime() - REFILL_AFTER_NANOS;

  /** Sets the heap aside, unless it is already or was needed lately. */
  void refill() {
    if (reserve == null && System.nanoTime() - releasedAt >= REFILL_AFTER_NANOS) {
      try {
        reserve = new byte[(int) (BYTES - BYTES / 16)];
      } catch (OutOfMemoryError stillFull) {
        releasedAt = System.nanoTime();
      }
    }
  }

  /** Gives the heap back, and says whether there was any to give. */
  boolean release() {
    boolean held = reserve != null;
    releasedAt = System.nanoTime();
    reserve = null;
    return held;
  }
}
