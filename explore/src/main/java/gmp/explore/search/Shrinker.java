package gmp.explore.search;

import gmp.explore.control.Deviation;
import gmp.explore.control.Rules;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Takes deviations out of a failed schedule, for as long as it fails in the same way. */
final class Shrinker {
  private static final long TIME = TimeUnit.SECONDS.toNanos(3);
  private static final long TIME_TO_CONFIRM = TimeUnit.SECONDS.toNanos(30);

  /** Up to this many deviations, it also tries pairs and other choices. */
  private static final int FEW = 40;

  private static final long BRIEF_LIVELOCK = 20_000;

  private final Runner runner;
  private final Trial original;
  private final Rules rules;
  private final long deadline = System.nanoTime() + TIME;
  private Trial best;
  private int improvements;

  Shrinker(Runner runner, Trial failed, long mostSteps) {
    this.runner = runner;
    original = failed;
    best = failed;
    Rules given = failed.schedule().rules();
    // Attempts cannot afford to watch a livelock in full, nor one that an attempt brings about.
    boolean isLivelock = failed.schedule().wasEndless();
    rules =
        given.withLivelockSteps(
            BRIEF_LIVELOCK + 4 * (isLivelock ? mostSteps : failed.schedule().steps()));
  }

  Trial shrink() {
    for (int before = -1; before != improvements && hasTime(); ) {
      before = improvements;
      for (int size = deviations().size(); size > 0; size /= 2) {
        removeRuns(size);
      }
      if (before == improvements && deviations().size() <= FEW) {
        rework();
      }
    }
    if (improvements == 0) {
      return original;
    }
    Rules given = original.schedule().rules();
    Trial confirmed = runner.rerun(given, deviations(), System.nanoTime() + TIME_TO_CONFIRM);
    return confirmed.failsLike(original) ? confirmed : original;
  }

  private List<Deviation> deviations() {
    return best.schedule().deviations();
  }

  /** Tries without each run of {@code size} deviations, from the last. */
  private void removeRuns(int size) {
    for (int end = deviations().size(); end > 0 && hasTime(); end -= size) {
      end = Math.min(end, deviations().size());
      List<Deviation> rest = new ArrayList<>(deviations());
      rest.subList(Math.max(0, end - size), end).clear();
      attempt(rest);
    }
  }

  /** A detour through a third thread goes only if the switch before it takes over its target. */
  private void rework() {
    List<Deviation> all = deviations();
    for (int first = 0; first < all.size(); first++) {
      for (int second = first + 1; second < all.size() && hasTime(); second++) {
        List<Deviation> rest = new ArrayList<>(all);
        Deviation dropped = rest.remove(second);
        Deviation kept = rest.get(first);
        rest.set(first, new Deviation(kept.thread(), kept.step(), dropped.choice()));
        if (attempt(rest)) {
          return;
        }
        rest.remove(first);
        if (attempt(rest)) {
          return;
        }
      }
    }
  }

  private boolean attempt(List<Deviation> deviations) {
    Trial trial = runner.rerun(rules, deviations, deadline);
    boolean fair = rules.patience() == Rules.PATIENT || !trial.schedule().wasHurried();
    boolean better = fair && trial.failsLike(original) && trial.isSimplerThan(best);
    if (better) {
      best = trial;
      improvements++;
    }
    return better;
  }

  private boolean hasTime() {
    return System.nanoTime() - deadline < 0;
  }
}
