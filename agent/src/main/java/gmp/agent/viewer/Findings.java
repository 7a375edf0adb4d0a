package gmp.agent.viewer;

import static gmp.agent.diagnostics.inspect.Words.duration;
import static java.util.Comparator.comparingLong;

import gmp.agent.diagnostics.trace.Format;
import gmp.agent.viewer.Routine.Episodes;
import gmp.agent.viewer.Routine.Site;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** The answers that the summary and the page begin with. */
final class Findings {
  private static final int SHOWN = 5;

  /** Anything that adds up to less is not worth a reader's attention. */
  private static final long LEAST_NANOS = 1_000_000;

  /** One question, and what to say if it has no findings. */
  record Section(String title, String none, List<Finding> findings) {}

  /**
   * One line of an answer.
   *
   * @param g the G, or the worst of several
   * @param worst the longest stretch of the kind, which the page can show
   */
  record Finding(Routine g, long nanos, String detail, @Nullable Site site, Episodes worst) {}

  private Findings() {}

  static List<Section> of(Run run) {
    return List.of(
        new Section(
            "Who hogged a P",
            "Nobody held a P for 1 ms while others waited.",
            worst(run, g -> g.hogging.total).stream().map(Findings::hog).toList()),
        new Section(
            "Who waited longest for a P",
            "Nobody waited as long as 1 ms.",
            worst(run, g -> g.waitsForP.longest).stream().map(Findings::waiter).toList()),
        new Section("Where Gs were pinned", "No G was pinned.", pinned(run)),
        new Section(
            "Where Gs blocked an OS thread",
            "No blocking call needed a hand-off.",
            byCode(run, g -> g.handoffs, Format.SITE_OF_HANDOFF, "call")));
  }

  private static List<Routine> worst(Run run, ToLongFunction<Routine> nanos) {
    return run.routines.stream()
        .filter(g -> nanos.applyAsLong(g) >= LEAST_NANOS)
        .sorted(comparingLong(nanos).reversed())
        .limit(SHOWN)
        .toList();
  }

  private static Finding hog(Routine g) {
    String detail =
        "while others waited, up to "
            + duration(g.hogging.longest)
            + " at once"
            + (g.retakes == 0 ? "" : "; " + Run.counted(g.retakes, "async preemption"));
    Site site = g.mainSite(Format.SITE_OF_LONG_SLICE);
    return new Finding(g, g.hogging.total, detail, site, g.hogging);
  }

  private static Finding waiter(Routine g) {
    String detail =
        "in one wait"
            + (g.waitedBehind == null ? "" : ", behind " + g.waitedBehind.title())
            + "; "
            + duration(g.waitsForP.total)
            + " in all";
    return new Finding(g, g.waitsForP.longest, detail, null, g.waitsForP);
  }

  private static List<Finding> pinned(Run run) {
    List<Finding> all =
        new ArrayList<>(byCode(run, g -> g.pinnedWaits, Format.SITE_OF_PINNING, "pinned wait"));
    // Under the threads engine every G is locked, which is no finding.
    if (!run.engine.equals("threads")) {
      for (Routine g : worst(run, each -> each.lockedWaits.total)) {
        String detail = "in " + Run.counted(g.lockedWaits.count, "wait") + ", locked to its thread";
        all.add(new Finding(g, g.lockedWaits.total, detail, null, g.lockedWaits));
      }
    }
    return longest(all);
  }

  /** Stacks are sampled, so all of a G's time goes to the code where it was seen for longest. */
  private static List<Finding> byCode(
      Run run, Function<Routine, Episodes> episodes, int kind, String noun) {
    Map<String, List<Routine>> groups = new LinkedHashMap<>();
    for (Routine g : run.routines) {
      if (episodes.apply(g).count > 0) {
        Site site = g.mainSite(kind);
        groups.computeIfAbsent(site == null ? "" : site.code(), code -> new ArrayList<>()).add(g);
      }
    }
    List<Finding> findings = new ArrayList<>();
    for (List<Routine> group : groups.values()) {
      Routine g =
          group.stream().max(comparingLong(each -> episodes.apply(each).total)).orElseThrow();
      long total = group.stream().map(episodes).mapToLong(each -> each.total).sum();
      long count = group.stream().map(episodes).mapToLong(each -> each.count).sum();
      String others = group.size() == 1 ? "" : ", with " + Run.counted(group.size() - 1, "other G");
      String detail = "in " + Run.counted(count, noun) + others;
      findings.add(new Finding(g, total, detail, g.mainSite(kind), episodes.apply(g)));
    }
    return longest(findings);
  }

  private static List<Finding> longest(List<Finding> findings) {
    return findings.stream().sorted(comparingLong(Finding::nanos).reversed()).limit(SHOWN).toList();
  }
}
