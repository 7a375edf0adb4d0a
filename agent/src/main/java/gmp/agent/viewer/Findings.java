package gmp.agent.viewer;

import static gmp.agent.diagnostics.inspect.Words.duration;
import static java.util.Comparator.comparingLong;
import static java.util.stream.Collectors.groupingBy;

import gmp.agent.diagnostics.inspect.Words;
import gmp.agent.diagnostics.trace.Format;
import gmp.agent.viewer.Routine.Episodes;
import gmp.agent.viewer.Routine.Site;
import gmp.agent.viewer.Run.Pause;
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
  static final long LEAST_NANOS = 1_000_000;

  static final String NOT_RECORDED = "This trace does not record that.";

  /** One question, and what to say if it has no findings. */
  record Section(String title, String none, List<Finding> findings) {}

  /**
   * One line of an answer.
   *
   * @param g the G, or the worst of several
   * @param subject what the line is about, or empty if that is the G
   * @param began the start of the longest stretch of the kind, which the page can show
   */
  record Finding(
      @Nullable Routine g,
      String subject,
      long nanos,
      String detail,
      @Nullable Site site,
      long began,
      long longest) {
    Finding(Routine g, long nanos, String detail, @Nullable Site site, Episodes worst) {
      this(g, "", nanos, detail, site, worst.longestBegan, worst.longest);
    }

    String title() {
      return subject.isEmpty() && g != null ? g.title() : subject;
    }
  }

  private Findings() {}

  static List<Section> of(Run run) {
    return List.of(
        new Section(
            "Who hogged a P",
            "Nobody computed for a whole slice, or held a P for 1 ms while others waited.",
            worst(run, g -> g.hogging.total).stream().map(Findings::hog).toList()),
        new Section(
            "Who waited longest for a P",
            "Nobody waited as long as 1 ms.",
            worst(run, g -> g.waitsForP.longest).stream().map(g -> waiter(run, g)).toList()),
        new Section("Where Gs were pinned", "No G was pinned.", pinned(run)),
        new Section(
            "Where Gs blocked an OS thread",
            "No blocking call needed a hand-off.",
            byCode(run, g -> g.handoffs, Format.SITE_OF_HANDOFF, "call")),
        WaitFindings.waits(run),
        WaitFindings.idle(run),
        new Section("GC pauses", run.sampled ? "None was seen." : NOT_RECORDED, pauses(run)));
  }

  private static List<Routine> worst(Run run, ToLongFunction<Routine> nanos) {
    return run.routines.stream()
        .filter(g -> nanos.applyAsLong(g) >= LEAST_NANOS)
        .sorted(comparingLong(nanos).reversed())
        .limit(SHOWN)
        .toList();
  }

  private static Finding hog(Routine g) {
    Hogging hog = g.hogging;
    String detail =
        "up to "
            + duration(hog.longest)
            + " at once; "
            + (hog.contended == 0 ? "never" : duration(hog.contended))
            + " on a P while others waited"
            + (hog.withoutP == 0 ? "" : "; " + duration(hog.withoutP) + " without a P")
            + (g.retakes == 0 ? "" : "; " + Run.counted(g.retakes, "async preemption"));
    Site sampled = g.mainSite(Format.SITE_OF_RUNNING);
    Site site = sampled != null ? sampled : g.mainSite(Format.SITE_OF_LONG_SLICE);
    return new Finding(g, "", hog.total, detail, site, hog.longestBegan, hog.longest);
  }

  private static Finding waiter(Run run, Routine g) {
    List<Routine> ahead = run.tenures.aheadOf(g);
    String detail =
        "in one wait"
            + (ahead.isEmpty() ? "" : ", behind " + ahead.get(0).title())
            + (ahead.size() < 2 ? "" : " and " + Run.counted(ahead.size() - 1, "other"))
            + "; "
            + duration(g.waitsForP.total)
            + " in all";
    return new Finding(g, g.waitsForP.longest, detail, null, g.waitsForP);
  }

  private static List<Finding> pauses(Run run) {
    List<Finding> findings = new ArrayList<>();
    for (List<Pause> pauses : run.pauses.stream().collect(groupingBy(Pause::collector)).values()) {
      Pause worst = pauses.stream().max(comparingLong(Pause::nanos)).orElseThrow();
      long total = pauses.stream().mapToLong(Pause::nanos).sum();
      String count = Run.counted(pauses.stream().mapToLong(Pause::count).sum(), "pause");
      String detail = "in " + count + ", up to " + duration(worst.nanos()) + " at once";
      String name = Words.plain(worst.collector());
      findings.add(new Finding(null, name, total, detail, null, worst.began(), worst.nanos()));
    }
    return longest(findings);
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

  static List<Finding> longest(List<Finding> findings) {
    return findings.stream().sorted(comparingLong(Finding::nanos).reversed()).limit(SHOWN).toList();
  }
}
