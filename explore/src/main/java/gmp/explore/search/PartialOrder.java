package gmp.explore.search;

import gmp.explore.control.G;
import gmp.explore.control.Mixer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Partial-order sampling: each pending step has a random priority, and gets a new one when another
 * step uses its object. Orders that differ only in unrelated steps then waste few schedules.
 */
final class PartialOrder extends Sampler {
  /** What the step that was chosen last uses. */
  private @Nullable Object used;

  PartialOrder(Mixer random) {
    super(random);
  }

  @Override
  public void started(G g) {
    g.priority = random.fraction();
  }

  @Override
  G choose(G g, List<G> ready, boolean turnIsOver) {
    g.priority = random.fraction();
    for (int i = 0; i < candidates(ready); i++) {
      G other = ready.get(i);
      // A turn that runs out may be a wait for a G whose priority is very low.
      if (turnIsOver || (used != null && other.target() == used)) {
        other.priority = random.fraction();
      }
    }
    G chosen = highest(g, ready, turnIsOver);
    used = chosen.target();
    return chosen;
  }
}
