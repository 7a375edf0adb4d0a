package gmp.agent.viewer;

import static gmp.agent.diagnostics.inspect.Words.duration;
import static java.util.Comparator.comparingLong;

import gmp.agent.diagnostics.inspect.Words;
import gmp.agent.viewer.Findings.Finding;
import gmp.agent.viewer.Findings.Section;
import gmp.agent.viewer.Routine.State;
import java.util.List;
import java.util.function.ToLongFunction;

/** The findings, and the Gs that ran most, as text for a terminal. */
final class Summary {
  private static final int ROWS = 10;
  private static final String ROW = "  %9s %9s %9s %9s  %s%n";

  private Summary() {}

  static String of(Run run) {
    StringBuilder out = new StringBuilder();
    run.overview().forEach(line -> out.append("%s%n".formatted(line)));
    run.caveats.forEach(line -> out.append("%s%n".formatted(line)));
    for (Section section : Findings.of(run)) {
      out.append("%n%s%n".formatted(section.title()));
      if (section.findings().isEmpty()) {
        out.append("  %s%n".formatted(section.none()));
      }
      section.findings().forEach(finding -> append(out, finding));
    }
    out.append("%nWho ran most%n".formatted());
    out.append(ROW.formatted("running", "runnable", "syscall", "blocked", "goroutine"));
    List<Routine> busiest =
        run.routines.stream()
            .sorted(comparingLong((Routine g) -> g.timeIn(State.RUNNING)).reversed())
            .limit(ROWS)
            .toList();
    busiest.forEach(g -> out.append(row(g::timeIn, g.title())));
    return out.append(row(run::timeIn, "all " + run.routines.size())).toString();
  }

  private static void append(StringBuilder out, Finding finding) {
    out.append(
        "  %9s  %s %s%n".formatted(duration(finding.nanos()), finding.title(), finding.detail()));
    if (finding.site() != null) {
      out.append("  %9s    at %s%n".formatted("", Words.plain(finding.site().code())));
    }
  }

  private static String row(ToLongFunction<State> time, String title) {
    return ROW.formatted(
        duration(time.applyAsLong(State.RUNNING)),
        duration(time.applyAsLong(State.RUNNABLE)),
        duration(time.applyAsLong(State.SYSCALL)),
        duration(time.applyAsLong(State.BLOCKED)),
        title);
  }
}
