package gmp.agent.diagnostics.dump;

import gmp.agent.diagnostics.inspect.CreationSites;
import gmp.agent.diagnostics.inspect.GoroutineInfo;
import gmp.agent.diagnostics.inspect.Stacks;
import gmp.agent.diagnostics.inspect.Tally;
import gmp.agent.diagnostics.inspect.Words;
import gmp.agent.diagnostics.sight.Activity;
import gmp.agent.diagnostics.sight.Sighting;
import gmp.agent.engine.Installed;
import gmp.agent.jdk.ThreadFields;
import gmp.runtime.Fiber;
import gmp.runtime.GState;
import gmp.runtime.SchedulerReport;
import gmp.runtime.WaitReason;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Go's traceback of every G, and of the other threads. Those that look alike share one entry. */
final class Tracebacks {
  private static final long MINUTE = 60_000_000_000L;

  /** The most threads that one entry names. */
  private static final int MOST_NAMED = 1000;

  private static final int MOST_CREATORS = 3;

  private record Look(String label, List<StackTraceElement> frames) {}

  private final @Nullable Fiber[] onPs = SchedulerReport.fibersOnPs(Installed.scheduler());

  private Tracebacks() {}

  /** The entries, each ending in a line break. */
  static List<String> of(List<Sighting> all) {
    Map<Look, List<Sighting>> alike = new LinkedHashMap<>();
    for (Sighting each : all) {
      Look look = new Look(label(each), each.stack.frames());
      alike.computeIfAbsent(look, first -> new ArrayList<>(1)).add(each);
    }
    Tracebacks tracebacks = new Tracebacks();
    List<String> entries = new ArrayList<>();
    alike.forEach((look, threads) -> entries.add(tracebacks.entry(look, threads)));
    return entries;
  }

  private String entry(Look look, List<Sighting> threads) {
    StringBuilder out = new StringBuilder();
    int count = threads.size();
    for (Sighting each : threads.subList(0, Math.min(count, MOST_NAMED))) {
      appendHeading(out, each, look.label);
    }
    if (count > 1) {
      out.append('(').append(count).append(" with this stack");
      out.append(count > MOST_NAMED ? ", of which " + MOST_NAMED + " are named)\n" : ")\n");
    }
    for (StackTraceElement frame : look.frames) {
      out.append(Stacks.method(frame)).append("()\n\t");
      out.append(Stacks.location(frame)).append('\n');
    }
    appendCreators(out, threads);
    return out.toString();
  }

  /** The JVM's own waits look alike to the scheduler, or look like running. */
  private static String label(Sighting seen) {
    List<StackTraceElement> frames = seen.stack.frames();
    if (seen.activity == Activity.MONITOR) {
      return WaitReason.MONITOR.label();
    } else if (seen.joins()) {
      return WaitReason.JOIN.label();
    } else if (seen.activity != Activity.RUNNABLE
        && !frames.isEmpty()
        && Stacks.method(frames.get(0)).startsWith("java.lang.Object.wait")) {
      return "Object.wait";
    }
    return seen.g == null ? seen.activity.label() : seen.g.label();
  }

  private void appendHeading(StringBuilder line, Sighting seen, String label) {
    GoroutineInfo g = seen.g;
    if (g == null) {
      line.append("thread ").append(ThreadFields.id(seen.thread));
      line.append(" [").append(label).append(", no G");
    } else {
      line.append("goroutine ").append(g.id).append(" [").append(label);
      if (g.waitedNanos >= MINUTE) {
        line.append(", ").append(g.waitedNanos / MINUTE).append(" minutes");
      }
      line.append(g.locked ? ", locked to thread" : g.pinned ? ", pinned" : "");
    }
    line.append("]: ").append(Words.quoted(seen.thread.getName()));
    if (g != null && g.reason != null) {
      line.append(" for ").append(Words.duration(g.waitedNanos));
    } else if (g != null && g.state != GState.RUNNABLE) {
      line.append(place(g.fiber));
    }
    Thread awaited = seen.awaited();
    if (seen.joins() && awaited != null) {
      line.append(" on ").append(Sighting.nameOf(awaited));
    } else if (!seen.waitsOn().isEmpty()) {
      line.append(" on ").append(seen.waitsOn());
      if (awaited != null) {
        line.append(seen.activity.isContention() ? " held by " : " run by ");
        line.append(Sighting.nameOf(awaited));
      }
    }
    line.append('\n');
  }

  private String place(Fiber fiber) {
    for (int p = 0; p < onPs.length; p++) {
      if (onPs[p] == fiber) {
        return " on P" + p;
      }
    }
    return " without a P";
  }

  private static void appendCreators(StringBuilder out, List<Sighting> threads) {
    Tally<StackTraceElement> sites = new Tally<>();
    Tally<String> names = new Tally<>();
    Tally<Long> ids = new Tally<>();
    for (Sighting each : threads) {
      Fiber fiber = each.g == null || each.g.id == 1 ? null : each.g.fiber;
      if (fiber != null && (fiber.creatorId() != 0 || !fiber.creatorName().isEmpty())) {
        names.add(fiber.creatorName(), 1);
        ids.add(fiber.creatorId(), 1);
        CreationSites.of(fiber).stream().limit(1).forEach(site -> sites.add(site, 1));
      }
    }
    long parent = ids.keys().size() == 1 ? ids.first() : 0;
    String in = parent == 0 ? "" : " in goroutine " + parent;
    for (StackTraceElement site : sites.largest(MOST_CREATORS)) {
      out.append("created by ").append(Stacks.method(site)).append(in).append("\n\t");
      out.append(Stacks.location(site)).append('\n');
    }
    if (sites.total() == 0 && names.total() > 0) {
      out.append("created by ").append(Words.quoted(names.first())).append(in);
      int others = ids.keys().size() - 1;
      out.append(others == 0 ? "\n" : " and " + others + " more\n");
    }
  }
}
