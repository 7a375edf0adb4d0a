package gmp.explore.search;

import gmp.explore.control.G;
import gmp.explore.control.Mixer;
import gmp.explore.control.Site;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Probabilistic concurrency testing: the G of the highest priority runs, and at a few random points
 * the running G drops beneath all that have not dropped. It finds faults that need few switches in
 * exact places.
 *
 * <p>Half of the schedules draw those points from the sites that earlier ones came to, rather than
 * from all steps. A site that runs once then gets as much attention as a busy loop.
 */
final class Pct extends Sampler {
  private static final int MOST_DROPS = 4;

  private final History history;
  private final @Nullable Site[] sites;

  /** Each point, as a number of choices, or of visits to its site. */
  private final int[] points;

  private double floor = -1;

  Pct(Mixer random, History history) {
    super(random);
    this.history = history;
    int drops = 1 + random.below(MOST_DROPS);
    sites = new Site[drops];
    points = new int[drops];
    boolean bySite = !wantsEveryStep() && random.below(2) == 0;
    for (int i = 0; i < drops; i++) {
      Site site = bySite ? history.anySite(random) : null;
      sites[i] = site;
      points[i] = 1 + random.below(Math.max(1, site == null ? history.choices() : site.visits));
    }
  }

  @Override
  public void started(G g) {
    g.priority = random.fraction();
  }

  @Override
  G choose(G g, List<G> ready, boolean turnIsOver) {
    if (turnIsOver) {
      g.priority = --floor;
    } else if (g.canRun()) {
      int visit = history.visit(g.site(), this);
      for (int i = 0; i < points.length; i++) {
        if (sites[i] == null
            ? points[i] == choices()
            : sites[i] == g.site() && points[i] == visit) {
          floor--;
          // Mostly it drops to the very bottom, which makes threads alternate.
          g.priority = random.below(4) == 0 ? -random.fraction() : floor;
        }
      }
    }
    return highest(g, ready, turnIsOver);
  }
}
