package gmp.explore.search;

import gmp.explore.control.G;
import gmp.explore.control.Mixer;
import java.util.List;

/** Switches to any ready G at any step, with odds that differ from schedule to schedule. */
final class RandomWalk extends Sampler {
  private final int odds;

  RandomWalk(Mixer random) {
    super(random);
    odds = 2 << random.below(5);
  }

  @Override
  G choose(G g, List<G> ready, boolean turnIsOver) {
    boolean stays = g.canRun() && !turnIsOver && random.below(odds) != 0;
    return stays ? g : ready.get(random.below(ready.size()));
  }
}
