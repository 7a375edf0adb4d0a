package gmp.agent.diagnostics.sampling;

import gmp.agent.diagnostics.sight.Deadlocks;
import gmp.agent.diagnostics.sight.Sighting;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The sampled threads that may be on a deadlock's cycle: waiters that hold a lock, and joiners. */
final class Suspects {
  private static final int MOST = 256;

  private final Set<Thread> holders = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<Thread> joiners = Collections.newSetFromMap(new IdentityHashMap<>());

  void consider(Sighting seen, @Nullable Sighting holder) {
    if (holder != null && holder.mayDeadlock() && holders.size() < MOST) {
      holders.add(holder.thread);
    } else if (!seen.activity.isContention() && seen.mayDeadlock() && joiners.size() < MOST) {
      joiners.add(seen.thread);
    }
  }

  /** The dump's sections for the deadlocks that they lead to now. */
  String deadlocks() {
    List<Thread> all = new ArrayList<>(holders);
    all.addAll(joiners);
    StringBuilder out = new StringBuilder();
    Deadlocks.from(all).forEach(cycle -> out.append(Deadlocks.describe(cycle)).append('\n'));
    return out.toString();
  }
}
