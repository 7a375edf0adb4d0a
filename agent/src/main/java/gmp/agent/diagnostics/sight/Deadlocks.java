package gmp.agent.diagnostics.sight;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds cycles of threads, each of which waits with no time-out for the next. Sightings of
 * different instants can form a cycle that never was, so it must hold still for several more looks.
 */
public final class Deadlocks {
  private static final int LOOKS = 4;
  private static final long MILLIS_APART = 30;

  private Deadlocks() {}

  /** The cycles that these threads are on, or wait for. Their owners must have been resolved. */
  public static List<List<Sighting>> find(List<Sighting> sightings, Lookout lookout) {
    List<List<Sighting>> cycles = cycles(sightings);
    for (int look = 0; look < LOOKS && !cycles.isEmpty(); look++) {
      pause();
      List<Thread> members = new ArrayList<>();
      cycles.forEach(cycle -> cycle.forEach(member -> members.add(member.thread)));
      List<Sighting> again = lookout.look(members);
      Owners.resolve(again);
      Map<Thread, Sighting> now = Owners.byThread(again);
      cycles.removeIf(cycle -> cycle.stream().anyMatch(was -> hasMoved(was, now.get(was.thread))));
    }
    return cycles;
  }

  /** As {@link #find}, from a new look at these threads and at those that they wait for. */
  public static List<List<Sighting>> from(Collection<Thread> suspects) {
    Lookout lookout = new Lookout();
    Set<Thread> asked = Collections.newSetFromMap(new IdentityHashMap<>());
    asked.addAll(suspects);
    List<Sighting> seen = new ArrayList<>();
    for (List<Thread> next = new ArrayList<>(asked); !next.isEmpty(); ) {
      seen.addAll(lookout.look(next));
      Owners.resolve(seen);
      next.clear();
      for (Sighting each : seen) {
        if (each.awaited != null && asked.add(each.awaited)) {
          next.add(each.awaited);
        }
      }
    }
    return find(seen, lookout);
  }

  /** Each thread waits for one other, so a walk that meets itself has closed a cycle. */
  private static List<List<Sighting>> cycles(List<Sighting> sightings) {
    List<Sighting> waiters = sightings.stream().filter(Sighting::mayDeadlock).toList();
    Map<Thread, Sighting> unvisited = Owners.byThread(waiters);
    List<List<Sighting>> cycles = new ArrayList<>();
    for (Sighting start : waiters) {
      List<Sighting> walk = new ArrayList<>();
      Thread next = start.thread;
      for (Sighting at = unvisited.remove(next); at != null; at = unvisited.remove(next)) {
        walk.add(at);
        next = at.awaited;
      }
      for (int i = 0; i < walk.size(); i++) {
        if (walk.get(i).thread == next) {
          cycles.add(walk.subList(i, walk.size()));
        }
      }
    }
    return cycles;
  }

  private static boolean hasMoved(Sighting was, @Nullable Sighting now) {
    return now == null
        || !now.mayDeadlock()
        || now.awaited != was.awaited
        || !now.waitsOn().equals(was.waitsOn())
        || !now.stack.frames().equals(was.stack.frames())
        || (was.g != null && was.g.reason != null && !was.g.isInSameWait());
  }

  private static void pause() {
    boolean interrupted = Thread.interrupted();
    try {
      Thread.sleep(MILLIS_APART);
    } catch (InterruptedException e) {
      interrupted = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** A section for one cycle, with no empty line, and ending in a line break. */
  public static String describe(List<Sighting> cycle) {
    StringBuilder out = new StringBuilder("Deadlock of ");
    out.append(cycle.size() == 1 ? "1 thread" : cycle.size() + " threads").append(":\n");
    for (int i = 0; i < cycle.size(); i++) {
      Sighting each = cycle.get(i);
      String next = Sighting.nameOf(cycle.get((i + 1) % cycle.size()).thread);
      out.append("  ").append(Sighting.nameOf(each.thread));
      if (each.joins()) {
        out.append(" joins ").append(next);
      } else if (each.activity.isContention()) {
        out.append(" waits for ").append(each.blockerName == null ? "a " : "the ");
        out.append(each.activity.label());
        out.append(each.blockerName == null ? "" : " " + each.waitsOn());
        out.append(" held by ").append(next);
      } else {
        out.append(" waits for a task run by ").append(next);
      }
      out.append("\n      at ").append(each.stack.line()).append('\n');
    }
    return out.toString();
  }
}
