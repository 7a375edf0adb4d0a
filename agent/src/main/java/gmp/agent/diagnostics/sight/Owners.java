package gmp.agent.diagnostics.sight;

import gmp.agent.engine.Installed;
import gmp.agent.jdk.Release;
import gmp.runtime.WaitReason;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;

/** Finds whom threads wait for, where the thing that they wait on does not say. */
public final class Owners {
  private Owners() {}

  /** Names the owners of monitors that are among these threads, and the targets of their joins. */
  public static void resolve(Collection<Sighting> sightings) {
    Map<String, Sighting> holders = byMonitor(sightings);
    Map<Object, Thread> joinable = null;
    Map<Thread, Thread> joined = null;
    for (Sighting each : sightings) {
      if (each.awaited != null) {
        continue;
      }
      if (each.activity == Activity.MONITOR) {
        Sighting holder = holders.get(each.blockerName);
        each.awaited = holder == null || holder == each ? null : holder.thread;
      } else if (each.joins() && each.blocker instanceof Thread target) {
        each.awaited = target;
      } else if (each.g != null && each.g.reason == WaitReason.JOIN) {
        joined = joined != null ? joined : Continuations.joined();
        each.awaited = joined.get(each.thread);
      } else if (each.joins()) {
        joinable = joinable != null ? joinable : byWhatJoinersWaitOn();
        each.awaited = joinable.get(each.blocker != null ? each.blocker : each.blockerName);
      }
    }
  }

  /** A virtual thread has a latch for that until JDK 26. Any other is joined at its monitor. */
  private static Map<Object, Thread> byWhatJoinersWaitOn() {
    Map<Object, Thread> threads = new HashMap<>();
    for (Thread thread : Census.take().threads()) {
      Object latch = Census.isVirtual(thread) ? Fields.read(thread, "termination") : null;
      Object queue = Fields.read(latch, "sync");
      threads.put(queue != null ? queue : Locks.nameOf(thread), thread);
    }
    return threads;
  }

  private static Map<String, Sighting> byMonitor(Collection<Sighting> sightings) {
    Map<String, Sighting> holders = new HashMap<>();
    for (Sighting each : sightings) {
      for (String monitor : each.monitors) {
        holders.put(monitor, each);
      }
    }
    return holders;
  }

  /**
   * What the holders of contended locks are doing, by {@link Sighting#waitsOn}. A lock may change
   * hands at any moment, so a holder counts only if it had the lock when its stack was read.
   *
   * @param earlier the last answer, whose holders may be outside these sightings
   * @param most how many more threads to look at
   */
  public static Map<String, Sighting> holders(
      Collection<Sighting> sightings, Map<String, Sighting> earlier, Lookout lookout, int most) {
    Map<String, Sighting> byMonitor = byMonitor(sightings);
    Map<String, Sighting> holders = new HashMap<>();
    Map<String, Sighting> waiters = new HashMap<>();
    Map<String, Thread> suspects = new HashMap<>();
    for (Sighting each : sightings) {
      String lock = each.activity.isContention() ? each.waitsOn() : "";
      if (lock.isEmpty() || waiters.putIfAbsent(lock, each) != null) {
        continue;
      }
      Sighting holder = byMonitor.get(each.blockerName);
      Sighting last = earlier.get(lock);
      Thread suspect =
          each.activity == Activity.LOCK
              ? Locks.ownerOf(each.blocker, each.stack)
              : each.awaited != null || last == null ? each.awaited : last.thread;
      if (each.activity == Activity.MONITOR && holder != null) {
        holders.put(lock, holder);
      } else if (suspect != null && suspects.size() < most) {
        suspects.put(lock, suspect);
      }
    }
    Map<Thread, Sighting> fresh = byThread(lookout.look(suspects.values()));
    for (Map.Entry<String, Thread> suspect : suspects.entrySet()) {
      Sighting holder = fresh.get(suspect.getValue());
      if (holder != null && holds(holder, Objects.requireNonNull(waiters.get(suspect.getKey())))) {
        holders.put(suspect.getKey(), holder);
      }
    }
    return holders;
  }

  private static boolean holds(Sighting holder, Sighting waiter) {
    if (waiter.activity == Activity.LOCK) {
      return holder.blocker != waiter.blocker
          && Locks.ownerOf(waiter.blocker, waiter.stack) == holder.thread;
    }
    boolean listsMonitors = Release.HAS_SNAPSHOTS || Installed.engine().adoptsThreads();
    return listsMonitors
        ? holder.monitors.contains(waiter.blockerName)
        : holder.thread == waiter.awaited && holder.awaited != waiter.awaited;
  }

  /** By identity, since a thread may override {@code equals}. */
  public static Map<Thread, Sighting> byThread(Collection<Sighting> sightings) {
    IdentityHashMap<Thread, Sighting> byThread = new IdentityHashMap<>();
    for (Sighting each : sightings) {
      byThread.put(each.thread, each);
    }
    return byThread;
  }
}
