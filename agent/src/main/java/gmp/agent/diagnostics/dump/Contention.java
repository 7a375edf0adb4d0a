package gmp.agent.diagnostics.dump;

import gmp.agent.diagnostics.inspect.Tally;
import gmp.agent.diagnostics.inspect.Words;
import gmp.agent.diagnostics.sight.Activity;
import gmp.agent.diagnostics.sight.Owners;
import gmp.agent.diagnostics.sight.Sighting;
import gmp.agent.jdk.ThreadFields;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The dump's list of the locks and monitors that threads wait for, the most wanted first. */
final class Contention {
  private static final int MOST_LOCKS = 20;
  private static final int MOST_LINES = 3;

  /** The owner's id tells apart two monitors that are known only by their line. */
  private record Lock(Activity kind, String name, long ownerId) {}

  private Contention() {}

  /** Empty if there is none. */
  static String of(List<Sighting> all) {
    Map<Lock, List<Sighting>> waiters = new LinkedHashMap<>();
    for (Sighting each : all) {
      if (each.activity.isContention()) {
        Thread owner = each.awaited();
        long ownerId = owner == null || each.knowsBlocker() ? 0 : ThreadFields.id(owner);
        Lock lock = new Lock(each.activity, each.waitsOn(), ownerId);
        waiters.computeIfAbsent(lock, first -> new ArrayList<>()).add(each);
      }
    }
    if (waiters.isEmpty()) {
      return "";
    }
    List<List<Sighting>> queues = new ArrayList<>(waiters.values());
    queues.sort(Comparator.comparingInt(queue -> -queue.size()));
    Map<Thread, Sighting> byThread = Owners.byThread(all);
    StringBuilder out = new StringBuilder("Contended locks and monitors: " + queues.size() + "\n");
    for (List<Sighting> queue : queues.subList(0, Math.min(MOST_LOCKS, queues.size()))) {
      append(out, queue, byThread);
    }
    return out.toString();
  }

  private static void append(StringBuilder out, List<Sighting> queue, Map<Thread, Sighting> all) {
    Tally<String> lines = new Tally<>();
    long longest = 0;
    Sighting holder = null;
    Thread owner = null;
    for (Sighting each : queue) {
      lines.add(each.stack.line(), 1);
      longest = Math.max(longest, each.g == null ? 0 : each.g.waitedNanos);
      // A busy lock changes hands while the threads are read, so some owners were seen waiting.
      if (each.awaited() != null && (holder == null || waitsLike(holder, each))) {
        owner = each.awaited();
        holder = all.get(owner);
      }
    }
    out.append(String.format(Locale.ROOT, "%7d  waiting for ", queue.size()));
    out.append(queue.get(0).waitsOn());
    out.append(longest == 0 ? "\n" : ", the longest for " + Words.duration(longest) + "\n");
    for (String line : lines.largest(MOST_LINES)) {
      out.append("           at ").append(line).append('\n');
    }
    if (owner != null) {
      out.append("           held by ").append(Sighting.nameOf(owner));
      if (holder != null) {
        out.append(" [").append(holder.activity.label()).append("] at ");
        out.append(holder.stack.line());
      }
      out.append(owner.isAlive() ? "\n" : ", which has ended\n");
    }
  }

  private static boolean waitsLike(Sighting one, Sighting other) {
    return one.waitsOn().equals(other.waitsOn());
  }
}
