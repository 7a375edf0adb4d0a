package gmp.explore.control;

/**
 * What decides the course of a schedule, apart from its choices.
 *
 * @param seed the source of the program's random numbers and identity hashes
 * @param patience how many steps busy threads get before the clock jumps all the same, or {@link
 *     #PATIENT}
 * @param livelockSteps after how many steps the schedule is a livelock, or {@link #BY_SYMPTOMS}
 * @param lingerSteps how many steps other threads get once main has ended, or {@link #UNLIMITED}
 * @param leftovers how many threads may wait for ever once main has ended
 */
public record Rules(int seed, long patience, long livelockSteps, long lingerSteps, int leftovers) {
  /** The clock passes busy threads no faster than it would on a slow machine. */
  public static final long PATIENT = 0;

  /** A schedule that goes on and on is a livelock only if its threads look as if they wait. */
  public static final long BY_SYMPTOMS = 0;

  public static final long UNLIMITED = 0;

  /** No schedule is a livelock before this many steps. */
  public static final long FEWEST_LIVELOCK_STEPS = 20_000_000;

  /** Whether no schedule has shown yet that the program can end. */
  boolean isUnproven() {
    return livelockSteps == BY_SYMPTOMS;
  }

  public Rules patient() {
    return new Rules(seed, PATIENT, livelockSteps, lingerSteps, leftovers);
  }

  public Rules withLivelockSteps(long steps) {
    return new Rules(seed, patience, steps, lingerSteps, leftovers);
  }
}
