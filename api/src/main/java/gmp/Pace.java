package gmp;

/**
 * Decides when a {@link Lane} or a {@link Funnel} is open. Spinning is faster than switching only
 * if the two CPUs share a cache and the threads do little else, so both are timed. Threads use this
 * by a race, since it is only a hint.
 *
 * <p>A <em>spell</em> of spinning starts with some credit. Time uses that up, each receive earns a
 * share of what one took by switching, and the spell ends when none is left. Spells begin as the
 * scheduler's round number changes, so that a request's channel and its answer's begin together.
 */
final class Pace {
  /** The clock is read once in this many receives. */
  static final int BATCH = 128;

  /** With more time than this for a receive, a switch is too small a part to be worth a CPU. */
  static final long BRISK_NANOS = 2_000;

  /** The most credit: enough for another P to take the partner, or for an interrupt to pass. */
  static final long PATIENCE_NANOS = 300_000;

  /** A spell that lasts this long has paid for itself. */
  static final long SUCCESS_NANOS = 16 * PATIENCE_NANOS;

  /** After this long, switching is timed again. */
  static final long LONGEST_NANOS = 500_000_000;

  static final int MAX_BACK_OFF = 6;

  private static final long UNKNOWN = Long.MAX_VALUE;

  private long batchBegan;
  private boolean batchTimed;

  /** The lengths of the last two batches by switching. The shorter is believed. */
  private long lastBatch = UNKNOWN;

  private long batchBefore = UNKNOWN;

  private long round;

  /** Each failure in a row doubles the rounds from one spell to the next. */
  private int backOff;

  private boolean loads = true;

  private long spellBegan;
  private long creditEnds;

  void switchedBatch(long now) {
    batchBefore = lastBatch;
    lastBatch = batchTimed ? now - batchBegan : UNKNOWN;
    batchBegan = now;
    batchTimed = true;
  }

  /** Whether to begin a spell. Each chance is given once. */
  boolean isDue(long present) {
    if ((present ^ round) >>> backOff == 0) {
      return false;
    }
    round = present;
    return batchBefore != UNKNOWN && bySwitching() <= BATCH * BRISK_NANOS;
  }

  void begin(long now) {
    spellBegan = now;
    creditEnds = now + PATIENCE_NANOS;
  }

  /**
   * Whether a thread in the slot watches it with loads, or with atomic steps. Those take the line
   * from its partner, but need not ask for it again to write there. Which is faster depends on the
   * CPU, so each failure tries the other.
   */
  boolean spinsOnLoads() {
    return loads;
  }

  /** A second CPU must save an eighth of the time, although switching is judged at its best. */
  void spunBatch(long now) {
    creditEnds = now + Math.min(creditEnds - now + bySwitching() / 8 * 7, PATIENCE_NANOS);
  }

  boolean hasCredit(long now) {
    return creditEnds - now > 0 && now - spellBegan < LONGEST_NANOS;
  }

  void end(long now) {
    boolean failed = now - spellBegan < SUCCESS_NANOS;
    backOff = failed ? Math.min(backOff + 1, MAX_BACK_OFF) : 0;
    loads ^= failed;
    batchTimed = false;
    lastBatch = UNKNOWN;
    batchBefore = UNKNOWN;
  }

  private long bySwitching() {
    return Math.min(lastBatch, batchBefore);
  }
}
