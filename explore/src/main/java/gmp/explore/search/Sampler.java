package gmp.explore.search;

import gmp.explore.control.G;
import gmp.explore.control.Mixer;
import gmp.explore.control.Strategy;
import java.util.List;

/** A strategy that draws its schedule from a seed. */
abstract class Sampler implements Strategy {
  /** Later choices are the usual ones, which are fair, and take no room in a token. */
  private static final int MOST_CHOICES = 100_000;

  /** Of a crowd of ready Gs, only this many are looked at. */
  private static final int MOST_CANDIDATES = 256;

  /** One schedule in this many may switch where no threads have been seen to meet. */
  private static final int EVERY_STEP_ODDS = 8;

  final Mixer random;
  private final boolean everyStep;
  private int choices;

  Sampler(Mixer random) {
    this.random = random;
    everyStep = random.below(EVERY_STEP_ODDS) == 0;
  }

  /**
   * Chooses who runs.
   *
   * @param turnIsOver whether {@code g} could go on, but has yielded or has run for long
   */
  abstract G choose(G g, List<G> ready, boolean turnIsOver);

  /** How many times it has had a choice. */
  final int choices() {
    return choices;
  }

  @Override
  public final boolean wantsEveryStep() {
    return everyStep;
  }

  @Override
  public final G next(G g, List<G> ready, G usual) {
    if (choices == MOST_CHOICES) {
      return usual;
    }
    choices++;
    return choose(g, ready, usual != g && g.canRun());
  }

  @Override
  public final int notified(G g, int waiters) {
    return random.below(waiters);
  }

  static int candidates(List<G> ready) {
    return Math.min(ready.size(), MOST_CANDIDATES);
  }

  /** The G of the highest priority that can run, and should. */
  static G highest(G g, List<G> ready, boolean turnIsOver) {
    G best = g.canRun() && !turnIsOver ? g : ready.get(0);
    for (int i = 0; i < candidates(ready); i++) {
      best = ready.get(i).priority > best.priority ? ready.get(i) : best;
    }
    return best;
  }
}
