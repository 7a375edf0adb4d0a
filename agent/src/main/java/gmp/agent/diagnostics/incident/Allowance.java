package gmp.agent.diagnostics.incident;

/** Holds the reading of stacks to a share of the time, after a first grant. For one thread. */
public final class Allowance {
  private static final long GRANT = 50_000_000;

  /** A longer read says that the thread lost the CPU, not that reading is dear. */
  private static final long MOST_CHARGED = 2_000_000;

  /** A kind that has had this many stacks may read more only out of credit. */
  private static final int DEBT_FREE = 16;

  private long credit = GRANT;
  private long earnedAt = System.nanoTime();

  /** Adds one part in {@code share} of the time since the last call. */
  public void earn(int share) {
    long now = System.nanoTime();
    credit = Math.min(GRANT, credit + (now - earnedAt) / share);
    earnedAt = now;
  }

  /** Charges the time since a reading of {@link System#nanoTime}. */
  public void spendSince(long began) {
    credit -= Math.min(System.nanoTime() - began, MOST_CHARGED);
  }

  /**
   * Whether there is time for a stack of a kind that has had this many lately. The fewer it has
   * had, the further it may run into debt, so that a crowd of one kind cannot crowd out the others.
   */
  public boolean affords(int had) {
    return credit > GRANT * (had - DEBT_FREE) / (had + DEBT_FREE);
  }

  /** Whether it is in debt. */
  public boolean isSpent() {
    return !affords(DEBT_FREE);
  }
}
