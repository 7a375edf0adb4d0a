package gmp.explore.search;

import gmp.explore.control.Deviation;
import gmp.explore.control.G;
import gmp.explore.control.Strategy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes the usual choices, but for given deviations. One that does not fit is left out. */
final class Script implements Strategy {
  private static final int THREAD_BITS = 24;

  private final Map<Long, Integer> choices = new HashMap<>();
  private long lastStep;

  Script(List<Deviation> deviations) {
    for (Deviation deviation : deviations) {
      choices.put(key(deviation.thread(), deviation.step()), deviation.choice());
      lastStep = Math.max(lastStep, deviation.step());
    }
  }

  private static long key(int thread, long step) {
    return (step << THREAD_BITS) + thread;
  }

  private @Nullable Integer choice(G g) {
    return g.steps() > lastStep ? null : choices.get(key(g.id, g.steps()));
  }

  @Override
  public boolean wantsEveryStep() {
    return true;
  }

  @Override
  public G next(G g, List<G> ready, G usual) {
    Integer choice = choice(g);
    if (choice == null) {
      return usual;
    }
    for (G other : ready) {
      if (other.id == choice) {
        return other;
      }
    }
    return choice == g.id && g.canRun() ? g : usual;
  }

  @Override
  public int notified(G g, int waiters) {
    Integer choice = choice(g);
    return choice != null && choice < waiters ? choice : 0;
  }
}
