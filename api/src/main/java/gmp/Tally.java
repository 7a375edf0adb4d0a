package gmp;

/**
 * Counts one side's messages, by a race. It has a cache line to itself: anywhere that the other
 * side reads, even beside a {@link Slot}'s content, a count makes each message slower.
 */
final class Tally {
  @SuppressWarnings({"UnusedVariable", "MultiVariableDeclaration"})
  private long before1, before2, before3, before4, before5, before6, before7;

  private long messages;

  @SuppressWarnings({"UnusedVariable", "MultiVariableDeclaration"})
  private long after1, after2, after3, after4, after5, after6, after7;

  /** Counts a message, and says whether it is the last of a {@link Pace#BATCH}. */
  boolean endsBatch() {
    return ++messages % Pace.BATCH == 0;
  }
}
