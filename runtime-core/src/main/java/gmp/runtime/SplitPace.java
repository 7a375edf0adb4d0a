package gmp.runtime;

/**
 * Paces thefts from the ring behind a brisk runnext chain. Such Gs often belong to the chain, and
 * rejoin it at once, at a price in cache misses. So while one theft keeps following another, the
 * gap between them grows. Thieves share this without a lock, since it is only a hint.
 */
final class SplitPace {
  static final long FIRST_GAP = 100_000;
  static final long LONGEST_GAP = 1_000_000;

  /** A theft that is wanted this soon after the gap shows that the last one did not last. */
  static final long RELAPSE = 300_000;

  private long gap;
  private long allowedAt = -RELAPSE;

  /** Whether a thief may split a chain from its ring now. If so, it counts as having done so. */
  boolean tryBegin(long now) {
    long since = now - allowedAt;
    if (since < 0) {
      return false;
    }
    gap = since < RELAPSE ? Math.min(LONGEST_GAP, Math.max(FIRST_GAP, 2 * gap)) : 0;
    allowedAt = now + gap;
    return true;
  }
}
