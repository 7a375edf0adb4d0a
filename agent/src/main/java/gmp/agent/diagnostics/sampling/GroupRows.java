package gmp.agent.diagnostics.sampling;

import gmp.agent.diagnostics.inspect.Words;
import gmp.agent.engine.Installed;
import gmp.runtime.Group;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** The scheduling groups' totals at one moment, and their table in {@code top}. */
final class GroupRows {
  private static final String COLUMNS = "%6s  %-28s %6s %6s %7s %10s\n";
  private static final int MOST_ROWS = 15;

  private record Totals(long cpu, long waited, long throttled) {
    Totals since(Totals earlier) {
      return new Totals(cpu - earlier.cpu, waited - earlier.waited, throttled - earlier.throttled);
    }
  }

  private final long nanoTime = System.nanoTime();
  private final Map<Group, Totals> totals = new LinkedHashMap<>();

  GroupRows() {
    for (Group group : Installed.scheduler().groups().all()) {
      totals.put(group, new Totals(group.cpuNanos(), group.waitNanos(), group.throttledNanos()));
    }
  }

  /** A section about the time since an earlier moment; empty if there are no groups. */
  String since(GroupRows earlier) {
    if (totals.isEmpty()) {
      return "";
    }
    double nanos = (double) (nanoTime - earlier.nanoTime);
    Map<Group, Totals> used = new LinkedHashMap<>(totals);
    used.replaceAll(
        (group, now) -> now.since(earlier.totals.getOrDefault(group, new Totals(0, 0, 0))));
    StringBuilder out = new StringBuilder("\n");
    out.append(COLUMNS.formatted("CPU%", "GROUP", "WEIGHT", "LIMIT", "WAITING", "THROTTLED%"));
    used.entrySet().stream()
        .sorted(Comparator.comparingLong(row -> -row.getValue().cpu))
        .limit(MOST_ROWS)
        .forEach(row -> out.append(row(row.getKey(), row.getValue(), nanos)));
    return out.toString();
  }

  private static String row(Group group, Totals used, double nanos) {
    return COLUMNS.formatted(
        tenths(100.0 * (double) used.cpu / nanos),
        Words.plain(group.name()),
        group.isIdle() ? "idle" : Integer.toString(group.weight()),
        group.limit() == Group.NO_LIMIT ? "-" : Double.toString(group.limit()),
        tenths((double) used.waited / nanos),
        tenths(100.0 * (double) used.throttled / nanos));
  }

  private static String tenths(double value) {
    return String.format(Locale.ROOT, "%.1f", value);
  }
}
