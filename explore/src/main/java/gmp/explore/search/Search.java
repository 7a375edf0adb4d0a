package gmp.explore.search;

import gmp.explore.control.Ending.Kind;
import gmp.explore.control.Mixer;
import gmp.explore.control.Rules;
import gmp.explore.control.Schedule;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Draws one schedule after another, and learns from each what rules suit the program. */
public final class Search {
  private static final long LEAST_PATIENCE = 2048;

  /** The steps that threads get after main, once they have been seen to go on for ever. */
  private static final long BRIEF_LINGER = 5_000;

  /** One schedule in this many gives them longer. */
  private static final int LONG_LINGER_ODDS = 64;

  /** How long the schedule in progress may overrun the search. */
  private static final long GRACE = TimeUnit.SECONDS.toNanos(10);

  private final Runner runner;
  private final Sampling sampling;
  private final long seed;
  private final History history = new History();

  private long schedules;
  private boolean patient;
  private boolean hasLingered;
  private boolean hasEnded;
  private long mostSteps;
  private int fewestStuck = Integer.MAX_VALUE;
  private final boolean ignoresLeftovers;
  private @Nullable Schedule withLeftovers;
  private @Nullable Schedule firstPassed;

  /**
   * Prepares a search.
   *
   * @param ignoresLeftovers whether the program is over when main is, as a test is
   */
  public Search(Runner runner, Sampling sampling, long seed, boolean ignoresLeftovers) {
    this.runner = runner;
    this.sampling = sampling;
    this.seed = seed;
    this.ignoresLeftovers = ignoresLeftovers;
  }

  /** How many schedules have run. */
  public long schedules() {
    return schedules;
  }

  /** The first schedule that left threads behind which would keep the JVM alive. */
  public @Nullable Schedule withLeftovers() {
    return withLeftovers;
  }

  /** Runs the next schedule. Only the first one's output is shown. */
  public Trial next(long realDeadline) {
    Mixer random = new Mixer(Mixer.mix(seed) + schedules);
    Rules rules = rules(random);
    Sampler sampler = sampling.sampler(random, history);
    Trial trial = runner.run(rules, sampler, realDeadline + GRACE, schedules == 0);
    schedules++;
    history.finished(sampler);
    if (trial.ending().isFailure() && trial.schedule().wasHurried() && !patient) {
      // The clock may have passed a thread that was at work, which no real clock would have.
      patient = true;
      trial = runner.rerun(rules.patient(), trial.schedule().deviations(), realDeadline + GRACE);
    }
    learn(trial);
    return trial;
  }

  private Rules rules(Mixer random) {
    // Each doubling of the patience is half as frequent, so all take about the same time.
    int doublings = Math.min(Long.numberOfTrailingZeros(schedules + 1), 8);
    return new Rules(
        random.below(1 << 21),
        patient ? Rules.PATIENT : LEAST_PATIENCE << doublings,
        hasEnded ? Math.max(Rules.FEWEST_LIVELOCK_STEPS, 20 * mostSteps) : Rules.BY_SYMPTOMS,
        lingerSteps(),
        ignoresLeftovers ? Integer.MAX_VALUE : fewestStuck);
  }

  private long lingerSteps() {
    if (ignoresLeftovers || (hasLingered && !hasEnded)) {
      return BRIEF_LINGER * (schedules % LONG_LINGER_ODDS == 0 ? LONG_LINGER_ODDS : 1);
    }
    return hasEnded ? Rules.UNLIMITED : Rules.FEWEST_LIVELOCK_STEPS / 2;
  }

  private void learn(Trial trial) {
    Schedule schedule = trial.schedule();
    Kind kind = trial.ending().kind();
    if (firstPassed == null && !trial.ending().isFailure()) {
      firstPassed = schedule;
    }
    hasLingered |= kind == Kind.LINGERED;
    if (kind == Kind.PASSED) {
      hasEnded = true;
      mostSteps = Math.max(mostSteps, schedule.steps());
      fewestStuck = Math.min(fewestStuck, schedule.stuck());
    }
    if (withLeftovers == null && !ignoresLeftovers && !schedule.leftovers().isEmpty()) {
      withLeftovers = schedule;
    }
  }

  /** Whether a schedule that once passed now fails too, because of what others have left behind. */
  public boolean isSpoiled(Trial failed, long realDeadline) {
    if (firstPassed == null) {
      return false;
    }
    Rules rules = firstPassed.rules();
    return runner.rerun(rules, firstPassed.deviations(), realDeadline + GRACE).failsLike(failed);
  }

  /** Finds a schedule that fails as {@code failed} does, with as few switches as it can. */
  public Trial shrink(Trial failed) {
    return new Shrinker(runner, failed, mostSteps).shrink();
  }
}
