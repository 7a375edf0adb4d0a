package gmp.explore.search;

import gmp.explore.control.Ending;
import gmp.explore.control.Schedule;

/** A schedule that has run, and how it ended. */
public record Trial(Schedule schedule, Ending ending) {
  public Token token() {
    return new Token(
        schedule.rules(), schedule.deviations(), ending.signature(), schedule.trace(), false);
  }

  boolean failsLike(Trial other) {
    return ending.isFailure() && ending.signature() == other.ending.signature();
  }

  /** Whether it has fewer switches, or as many and a shorter token. */
  boolean isSimplerThan(Trial other) {
    int deviations = schedule.deviations().size() - other.schedule.deviations().size();
    int switches = schedule.switches() - other.schedule.switches();
    // A livelock switches until it is stopped.
    return (switches == 0 || schedule.wasEndless()) ? deviations < 0 : switches < 0;
  }
}
