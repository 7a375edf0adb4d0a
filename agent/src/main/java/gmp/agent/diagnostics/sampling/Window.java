package gmp.agent.diagnostics.sampling;

import gmp.agent.diagnostics.inspect.Tally;
import gmp.agent.diagnostics.sight.Activity;
import gmp.agent.diagnostics.sight.Sighting;
import gmp.agent.diagnostics.sight.Stack;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The samples behind one screen of {@code top}. */
final class Window {
  /** Threads that wait at one line in one way. */
  static final class Wait {
    final Sighting first;
    final Set<Thread> threads = Collections.newSetFromMap(new IdentityHashMap<>(4));
    final Tally<Stack> holderStacks = new Tally<>();
    long nanos;
    @Nullable Sighting lastHolder;

    Wait(Sighting first) {
      this.first = first;
    }
  }

  private record Place(Activity activity, String line, String lock) {}

  /** The length by the wall clock. */
  long nanos;

  final Tally<Activity> all = new Tally<>();
  final IdentityHashMap<Thread, Tally<Activity>> byThread = new IdentityHashMap<>();
  final IdentityHashMap<Thread, Tally<Stack>> running = new IdentityHashMap<>();
  final IdentityHashMap<Thread, Sighting> latest = new IdentityHashMap<>();
  final Suspects suspects = new Suspects();
  private final Map<Place, Wait> waits = new HashMap<>();

  void charge(Sighting seen, @Nullable Sighting holder, long time) {
    Activity activity = seen.activity;
    all.add(activity, time);
    byThread.computeIfAbsent(seen.thread, first -> new Tally<>()).add(activity, time);
    latest.put(seen.thread, seen);
    suspects.consider(seen, holder);
    if (activity == Activity.RUNNING) {
      running.computeIfAbsent(seen.thread, first -> new Tally<>()).add(seen.stack, time);
    } else if (activity != Activity.IDLE) {
      String lock = activity.isContention() ? seen.waitsOn() : "";
      Wait wait =
          waits.computeIfAbsent(new Place(activity, seen.stack.line(), lock), at -> new Wait(seen));
      wait.nanos += time;
      wait.threads.add(seen.thread);
      if (holder != null) {
        wait.holderStacks.add(holder.stack, time);
        wait.lastHolder = holder;
      }
    }
  }

  Collection<Wait> waits() {
    return waits.values();
  }

  /** The average number of threads that make up so much time. */
  double threads(long time) {
    return (double) time / (double) nanos;
  }
}
