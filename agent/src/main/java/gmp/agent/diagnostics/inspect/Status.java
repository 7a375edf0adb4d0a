package gmp.agent.diagnostics.inspect;

import gmp.agent.engine.Counters;
import gmp.agent.engine.Engine;
import gmp.agent.engine.Installed;
import gmp.runtime.Fiber;
import gmp.runtime.G;
import gmp.runtime.GState;
import gmp.runtime.Latencies;
import gmp.runtime.Scheduler;
import gmp.runtime.SchedulerReport;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What {@code ps} prints. */
public final class Status {
  private static final long MILLISECOND = 1_000_000;
  private static final int BUSIEST_SHOWN = 5;

  private final StringBuilder out = new StringBuilder();
  private final Scheduler scheduler;

  private Status(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  /** The report, ending in a line break. */
  public static String of(Engine engine) {
    Status status = new Status(Installed.scheduler());
    StringBuilder out = status.out;
    long now = status.scheduler.now();
    out.append(engine.name()).append(" engine, up ").append(Words.duration(now)).append('\n');
    out.append(SchedulerReport.schedtrace(status.scheduler, now / MILLISECOND, false));
    List<GoroutineInfo> all = GoroutineInfo.all(status.scheduler);
    status.appendPs();
    status.appendStates(all);
    status.appendBusiest(all);
    status.appendLatency();
    out.append("\ncounters:\n");
    for (Map.Entry<String, Long> counter : Counters.read().entrySet()) {
      out.append("  ").append(counter.getKey()).append('=').append(counter.getValue()).append('\n');
    }
    return out.toString();
  }

  private void appendPs() {
    @Nullable Fiber[] fibers = SchedulerReport.fibersOnPs(scheduler);
    out.append('\n');
    for (int p = 0; p < fibers.length; p++) {
      Fiber fiber = fibers[p];
      G g = fiber == null ? null : fiber.g();
      out.append('P').append(p).append(": ");
      if (fiber == null || g == null) {
        out.append("idle\n");
        continue;
      }
      out.append("goroutine ").append(g.id()).append(" [").append(GState.name(g.state()));
      out.append("] ").append(Words.quoted(fiber.thread().getName()));
      StackTraceElement frame = Stacks.responsible(Stacks.of(fiber.thread()));
      out.append(frame == null ? "" : " in " + Stacks.describe(frame)).append('\n');
    }
  }

  private void appendStates(List<GoroutineInfo> all) {
    Map<String, Integer> counts = new TreeMap<>();
    for (GoroutineInfo g : all) {
      String label = g.pinned ? g.label() + ", pinned" : g.label();
      counts.put(label, counts.getOrDefault(label, 0) + 1);
    }
    out.append("\ngoroutines: ").append(all.size()).append('\n');
    for (Map.Entry<String, Integer> count : counts.entrySet()) {
      out.append("  ").append(count.getValue()).append(' ').append(count.getKey()).append('\n');
    }
  }

  private void appendBusiest(List<GoroutineInfo> all) {
    List<GoroutineInfo> busiest = new ArrayList<>();
    for (GoroutineInfo g : all) {
      int place = busiest.size();
      while (place > 0 && busiest.get(place - 1).fiber.sampledNanos() < g.fiber.sampledNanos()) {
        place--;
      }
      if (place < BUSIEST_SHOWN && g.fiber.sampledNanos() > 0) {
        busiest.add(place, g);
      }
    }
    out.append(busiest.isEmpty() ? "" : "\nmost time on a P (sampled):\n");
    for (GoroutineInfo g : busiest.subList(0, Math.min(busiest.size(), BUSIEST_SHOWN))) {
      out.append("  ").append(Words.duration(g.fiber.sampledNanos()));
      out.append(" goroutine ").append(g.id).append(' ').append(g.quotedName()).append('\n');
    }
  }

  private void appendLatency() {
    long[] counts = scheduler.latencies().runnable.counts();
    long samples = Metrics.sum(counts);
    out.append("\nwaits for a P (1 in ").append(Latencies.SAMPLING).append(" timed): ");
    out.append(samples).append(" samples");
    if (samples > 0) {
      out.append(", median < ").append(Words.duration(Metrics.quantileBound(counts, 0.5)));
      out.append(", p99 < ").append(Words.duration(Metrics.quantileBound(counts, 0.99)));
      out.append(", longest < ").append(Words.duration(Metrics.quantileBound(counts, 1)));
    }
    out.append('\n');
  }
}
