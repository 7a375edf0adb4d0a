package gmp.agent.diagnostics.dump;

import gmp.agent.diagnostics.inspect.CreationSites;
import gmp.agent.diagnostics.inspect.GoroutineInfo;
import gmp.agent.diagnostics.sight.Census;
import gmp.agent.diagnostics.sight.Deadlocks;
import gmp.agent.diagnostics.sight.Lookout;
import gmp.agent.diagnostics.sight.Owners;
import gmp.agent.diagnostics.sight.Sighting;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The dump: deadlocks, then every thread's stack, then the contended locks and the groups. */
public final class GoroutineDump {
  /**
   * Whoever has taken a dump is likely to take another, and then wants to know who started what.
   */
  private static final long NOTE_SITES_NANOS = 300_000_000_000L;

  private GoroutineDump() {}

  /** The dump. The threads are read one after another while the program runs. */
  public static String take() {
    return take(null);
  }

  static String take(@Nullable Watch watch) {
    CreationSites.noteFor(NOTE_SITES_NANOS);
    Lookout lookout = new Lookout();
    List<Sighting> all = lookout.look(Census.take().threads());
    all.sort(
        Comparator.<Sighting, @Nullable GoroutineInfo>comparing(
            each -> each.g, Comparator.nullsLast(Comparator.naturalOrder())));
    Owners.resolve(all);
    List<String> sections = new ArrayList<>();
    for (List<Sighting> cycle : Deadlocks.find(all, lookout)) {
      sections.add(Deadlocks.describe(cycle));
    }
    sections.addAll(Tracebacks.of(all));
    sections.add(Contention.of(all));
    sections.add(Origins.of(all, watch));
    sections.removeIf(String::isEmpty);
    return String.join("\n", sections);
  }
}
