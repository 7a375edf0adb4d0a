package gmp.agent.viewer;

import static gmp.agent.diagnostics.inspect.Words.duration;

import gmp.agent.diagnostics.inspect.Words;
import gmp.agent.diagnostics.trace.Format;
import gmp.agent.viewer.Findings.Finding;
import gmp.agent.viewer.Findings.Section;
import gmp.agent.viewer.Routine.Site;
import gmp.agent.viewer.WaitBook.Place;
import gmp.agent.viewer.WaitBook.Total;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The findings about what threads waited for, other than a P. */
final class WaitFindings {
  private static final Pattern WAITING =
      Pattern.compile(
          "jdk\\.internal\\..*|java\\.lang\\.(Object|VirtualThread|System\\$\\d).*"
              + "|java\\.util\\.concurrent\\.(locks\\.|\\w*Queue|ForkJoinPool\\.\\w*anagedBlock).*");
  private static final Pattern LINE = Pattern.compile("(.*:)([0-9]{1,9})\\)");

  /** The most lines from a {@code synchronized} to its first statement. */
  private static final int NEXT_STATEMENT = 3;

  private WaitFindings() {}

  /** Locks and monitors come first, since other waits are often longer and meant to be. */
  static Section waits(Run run) {
    joinMonitorLines(run);
    List<Finding> contended = of(run, p -> !p.idle() && WaitBook.isContended(p.reason()));
    List<Finding> others = of(run, p -> !p.idle() && !WaitBook.isContended(p.reason()));
    return new Section(
        "Where threads waited",
        "No waits add up to 1 ms.",
        Stream.concat(contended.stream(), others.stream()).toList());
  }

  /**
   * Compiled code waits for a monitor at its {@code synchronized}, and the interpreter at the next
   * statement. So waits for one monitor at two lines that close together are at the first.
   */
  private static void joinMonitorLines(Run run) {
    List<Total> monitors =
        run.waits.totals().stream().filter(t -> t.place.reason().equals(Format.MONITOR)).toList();
    for (Total first : monitors) {
      Matcher at = LINE.matcher(first.place.code());
      for (int ahead = 1; at.matches() && first.nanos > 0 && ahead <= NEXT_STATEMENT; ahead++) {
        String later = at.group(1) + (Integer.parseInt(at.group(2)) + ahead) + ")";
        monitors.stream()
            .filter(next -> next.place.code().equals(later) && next.objects.equals(first.objects))
            .forEach(first::absorb);
      }
    }
  }

  static Section idle(Run run) {
    String none = run.sampled ? "No pool's worker was seen without a task." : Findings.NOT_RECORDED;
    return new Section("Idle workers", none, of(run, Place::idle));
  }

  private static List<Finding> of(Run run, Predicate<Place> wanted) {
    return Findings.longest(
        run.waits.totals().stream()
            .filter(total -> total.nanos >= Findings.LEAST_NANOS && wanted.test(total.place))
            .map(WaitFindings::finding)
            .toList());
  }

  private static Finding finding(Total total) {
    Place place = total.place;
    Routine g = total.worstG;
    String detail =
        g == null
            ? "in brief waits"
            : total.threads.size() == 1
                ? "by " + g.title()
                : "by " + Run.counted(total.threads.size(), "thread") + " such as " + g.title();
    if (g != null && !place.idle()) {
      detail += ", up to " + duration(total.worst.longest) + " at once";
    }
    boolean seen = !place.code().isEmpty();
    return new Finding(
        g,
        subject(total),
        total.nanos,
        seen ? detail : detail + "; no stack was sampled",
        seen ? new Site(Routine.NONE, codeOf(place), place.stack()) : null,
        total.worst.longestBegan,
        total.worst.longest);
  }

  /** A stack that is all the JDK's has no frame to blame, and says most where it begins to wait. */
  private static String codeOf(Place place) {
    return !WAITING.matcher(place.code()).matches()
        ? place.code()
        : place
            .stack()
            .lines()
            .filter(frame -> !WAITING.matcher(frame).matches())
            .findFirst()
            .orElse(place.code());
  }

  /** Such as {@code lock java.util.concurrent.locks.ReentrantLock@1b6d3586}. */
  private static String subject(Total total) {
    Place place = total.place;
    if (place.idle()) {
      return "idle";
    }
    int objects = total.objects.size();
    String which =
        objects == 1
            ? "@" + Long.toHexString(total.objects.iterator().next())
            : objects == 0 ? "" : " (several)";
    return Words.plain(place.reason() + (place.type().isEmpty() ? "" : " " + place.type() + which));
  }
}
