package gmp.agent.viewer;

/**
 * How much one G has hogged the CPUs. A <em>burst</em> lasts until the G waits or yields. One that
 * computes for longer than a slice counts in full, with or without a P: once sysmon has taken the P
 * nobody waits for it, but the G still has a CPU. Of a shorter one, only the time for which it kept
 * others from a P counts.
 */
final class Hogging {
  long total;

  /** The part of the total in which it had a P that others were waiting for. */
  long contended;

  /** The part of the total in which it had no P. */
  long withoutP;

  /** The longest stretch for which it stayed on its M, as far as that counts. */
  long longest;

  long longestBegan;

  private long burstComputed;
  private long burstContended;
  private long burstContendedInCalls;
  private long burstWithoutP;
  private long stretch;
  private long stretchBegan;
  private long bestStretch;
  private long bestStretchBegan;

  /** The G has run, of which {@code contendedNanos} was on a P that others wanted. */
  void ran(long began, long nanos, long contendedNanos, boolean hadP) {
    burstComputed += nanos;
    burstContended += contendedNanos;
    burstWithoutP += hadP ? 0 : nanos;
    extend(began, nanos);
  }

  /** The G has kept its P in a system call. */
  void called(long began, long contendedNanos) {
    burstContendedInCalls += contendedNanos;
    extend(began, contendedNanos);
  }

  /** The G has been made to leave its M, and the burst goes on when it is back. */
  void interrupted() {
    if (stretch > bestStretch) {
      bestStretch = stretch;
      bestStretchBegan = stretchBegan;
    }
    stretch = 0;
  }

  /** The burst is over. */
  void settle(long sliceNanos) {
    interrupted();
    boolean whole = burstComputed > sliceNanos;
    long counted = (whole ? burstComputed : burstContended) + burstContendedInCalls;
    total += counted;
    contended += burstContended + burstContendedInCalls;
    withoutP += whole ? burstWithoutP : 0;
    if (Math.min(bestStretch, counted) > longest) {
      longest = Math.min(bestStretch, counted);
      longestBegan = bestStretchBegan;
    }
    burstComputed = 0;
    burstContended = 0;
    burstContendedInCalls = 0;
    burstWithoutP = 0;
    bestStretch = 0;
  }

  private void extend(long began, long nanos) {
    stretchBegan = stretch == 0 ? began : stretchBegan;
    stretch += nanos;
  }
}
