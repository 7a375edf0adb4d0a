package gmp.agent.advice;

/**
 * Looks for the fewest workers that give a pool its best rate of tasks. Each change of size is a
 * trial, which the next rate confirms or takes back. So workers that would only queue for a lock, a
 * connection or a saturated back end are not kept.
 */
final class SizeSearch {
  /** More workers help if they raise the rate by this part of what they ideally would. */
  private static final double WORTHWHILE = 0.25;

  /** Rounds between trials, once several have failed. */
  private static final int LONGEST_REST = 64;

  /** The size before the present trial, or zero if there is none. */
  private int sizeBefore;

  private double rateBefore;

  /** The last size that did better than a smaller one. No trial goes below it while that holds. */
  private int provenSize;

  /** The rate that it had to reach. The proof lapses below that, so that luck is not kept. */
  private double rateToBeat;

  private boolean descending;
  private int rest;
  private int nextRest = 1;

  /**
   * Takes the rate of one round, and returns the size for the next.
   *
   * @param least the pool's size without widening
   * @param most the largest size that could be of use now, which is {@code size} if none could
   */
  int next(int size, double rate, int least, int most) {
    int before = sizeBefore;
    sizeBefore = 0;
    if (before != 0 && !keepsTrial(before, size, rate)) {
      // After a failure to grow, the size before it is in question too.
      descending = size >= before;
      rest = nextRest;
      nextRest = Math.min(2 * nextRest, LONGEST_REST);
      return before;
    }
    if (rate < rateToBeat) {
      provenSize = 0;
    }
    int lowest = Math.max(least, provenSize);
    descending = (descending || most <= size) && size > lowest;
    if (descending) {
      return trial(size, rate, Math.max(lowest, size / 2));
    }
    if (rest > 0) {
      rest--;
      return size;
    }
    return most > size ? trial(size, rate, most) : size;
  }

  private boolean keepsTrial(int before, int size, double rate) {
    if (size >= before) {
      boolean helped = size > before && proves(size, rate, before, rateBefore);
      nextRest = helped ? 1 : nextRest;
      return helped;
    }
    return !proves(before, rateBefore, size, rate);
  }

  /** Whether the larger size did better than the smaller. If so, it is remembered. */
  private boolean proves(int larger, double itsRate, int smaller, double othersRate) {
    double needed = othersRate * (1 + WORTHWHILE * (larger - smaller) / smaller);
    if (itsRate < needed) {
      return false;
    }
    provenSize = larger;
    rateToBeat = needed;
    return true;
  }

  private int trial(int size, double rate, int newSize) {
    sizeBefore = size;
    rateBefore = rate;
    return newSize;
  }

  boolean isTrying() {
    return sizeBefore != 0;
  }

  /** The load has changed, so the next rate says nothing about the last change of size. */
  void dropTrial() {
    sizeBefore = 0;
    descending = false;
  }
}
