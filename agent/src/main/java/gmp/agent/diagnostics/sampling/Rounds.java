package gmp.agent.diagnostics.sampling;

import gmp.agent.diagnostics.inspect.GoroutineInfo;
import gmp.agent.diagnostics.sight.Activity;
import gmp.agent.diagnostics.sight.Census;
import gmp.agent.diagnostics.sight.Lookout;
import gmp.agent.diagnostics.sight.Owners;
import gmp.agent.diagnostics.sight.Sighting;
import gmp.agent.engine.ThreadFiber;
import gmp.agent.jdk.ThreadFields;
import gmp.runtime.Fiber;
import gmp.runtime.G;
import gmp.runtime.WaitReason;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Charges the time since the last round to what every thread is doing now.
 *
 * <p>Reading a stack costs hundreds of times what reading a state does. So a G that has not run
 * keeps its last sighting, and the other threads are sorted into crowds by what is cheap to read. A
 * small crowd is read whole. Of a large one a few are read, and each stands for its share of the
 * rest. So a few busy threads are not lost among a hundred thousand that sleep.
 */
final class Rounds {
  private static final int READS_A_ROUND = 256;
  private static final int FEWEST_A_CROWD = 4;
  private static final int MOST_A_CROWD = 48;
  private static final int MOST_HOLDERS = 16;

  /** The classes are of what the threads are parked on, and of their tasks. */
  private record Kind(Object state, Class<?> blocker, Class<?> task) {}

  private final Lookout lookout;

  /** The sightings of the Gs that were waiting, by fiber. */
  private IdentityHashMap<Fiber, Sighting> kept = new IdentityHashMap<>();

  private Map<String, Sighting> holders = Map.of();

  // Neighbours are mostly of one kind, which saves looking it up.
  private @Nullable Kind lastKind;
  private List<Thread> lastCrowd = new ArrayList<>();

  Rounds(Lookout lookout) {
    this.lookout = lookout;
  }

  void take(long nanos, Sampler.Listener listener) {
    Census census = Census.take();
    List<Sighting> seen = new ArrayList<>();
    Map<Kind, List<Thread>> crowds = new HashMap<>();
    lastKind = null;
    for (Fiber fiber : census.fibers()) {
      G g = fiber.g();
      WaitReason reason = g == null ? null : g.waitReason();
      Sighting last = reason == null ? null : kept.get(fiber);
      if (last != null && stillHolds(last)) {
        seen.add(last);
      } else if (g != null) {
        Object state =
            reason != null && reason != WaitReason.MONITOR
                ? reason
                : List.of(g.state(), ((ThreadFiber) fiber).state());
        sort(fiber.thread(), state, crowds);
      }
    }
    for (Thread thread : census.others()) {
      sort(
          thread,
          Census.isVirtual(thread) ? thread.getState() : ThreadFields.state(thread),
          crowds);
    }
    Map<Thread, Long> shares = choose(crowds.values(), nanos);
    seen.addAll(0, lookout.look(shares.keySet()));
    holders = Owners.holders(seen, holders, lookout, MOST_HOLDERS);
    kept = new IdentityHashMap<>(seen.size());
    synchronized (listener) {
      for (Sighting each : seen) {
        Sighting holder = each.activity.isContention() ? holders.get(each.waitsOn()) : null;
        listener.charge(each, holder, shares.getOrDefault(each.thread, nanos));
        if (each.g != null && each.g.reason != null) {
          kept.put(each.g.fiber, each);
        }
      }
      listener.covered(nanos);
    }
  }

  /** A G in {@code Object.wait} begins to wait for the monitor, once notified, without running. */
  private static boolean stillHolds(Sighting last) {
    GoroutineInfo g = last.g;
    if (g == null || !g.hasNotRunSince() || last.activity == Activity.RUNNABLE) {
      return false;
    }
    return g.reason != WaitReason.MONITOR
        || (((ThreadFiber) g.fiber).state() == Thread.State.BLOCKED)
            == (last.activity == Activity.MONITOR);
  }

  private void sort(Thread thread, Object state, Map<Kind, List<Thread>> crowds) {
    Class<?> blocker = classOf(LockSupport.getBlocker(thread));
    Class<?> task = classOf(Census.isVirtual(thread) ? thread : ThreadFields.task(thread));
    Kind kind = lastKind;
    if (kind == null || !kind.state.equals(state) || kind.blocker != blocker || kind.task != task) {
      lastKind = new Kind(state, blocker, task);
      lastCrowd = crowds.computeIfAbsent(lastKind, first -> new ArrayList<>());
    }
    lastCrowd.add(thread);
  }

  private static Class<?> classOf(@Nullable Object object) {
    return object == null ? void.class : object.getClass();
  }

  /** The threads to read, evenly spread over each crowd, and the time that each stands for. */
  private static Map<Thread, Long> choose(Collection<List<Thread>> crowds, long nanos) {
    int even = READS_A_ROUND / Math.max(1, crowds.size());
    int quota = Math.max(FEWEST_A_CROWD, Math.min(MOST_A_CROWD, even));
    IdentityHashMap<Thread, Long> shares = new IdentityHashMap<>();
    for (List<Thread> crowd : crowds) {
      int reads = Math.min(quota, crowd.size());
      double step = (double) crowd.size() / reads;
      int first = ThreadLocalRandom.current().nextInt(crowd.size());
      for (int i = 0; i < reads; i++) {
        shares.put(crowd.get((first + (int) (i * step)) % crowd.size()), (long) (nanos * step));
      }
    }
    return shares;
  }
}
