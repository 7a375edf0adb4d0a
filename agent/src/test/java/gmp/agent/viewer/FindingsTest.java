package gmp.agent.viewer;

import static gmp.agent.viewer.Story.MS;
import static gmp.agent.viewer.Story.reason;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.agent.diagnostics.trace.Format;
import gmp.agent.viewer.Findings.Finding;
import gmp.agent.viewer.Routine.State;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FindingsTest {
  private static final String HOGS = "Who hogged a P";
  private static final String WAITS = "Where threads waited";

  @TempDir Path folder;

  @Test
  void aHogsTimeCountsWithoutAPAndGoesToTheLineWhereItWasSpent() throws IOException {
    Story story = new Story(2).create(1, "sorter").create(2, "spinner").create(3, "spinner");
    story.start(1, 0).start(2, 1);
    story.at(15).event(Format.RETAKE, 0, 1).start(3, 0);
    story.site(1, Format.SITE_OF_LONG_SLICE, "before", "fill", 3000);
    story.site(1, Format.SITE_OF_RUNNING, "before", "fill", 20);
    for (String frame : List.of("partition", "merge", "insert")) {
      story.site(1, Format.SITE_OF_RUNNING, "sort", frame, 10);
    }
    story.at(1000).end(2).end(3).at(3000).end(1);

    Finding first = findings(story, HOGS).get(0);
    assertEquals("G1 \"sorter\" 3000 at sort", brief(first));
    assertTrue(first.detail().contains("15.0 ms on a P while others waited; 2.9 s without a P"));
  }

  @Test
  void aLongestStretchIsNoLongerThanItsTotal() throws IOException {
    Story story = new Story(1).create(1, "brief").start(1, 0);
    story.at(6).create(2, "late").at(8).block(1, "sleep", 0).start(2, 0).end(2);
    Finding hog = findings(story, HOGS).get(0);
    assertEquals(List.of(2 * MS, 2 * MS), List.of(hog.nanos(), hog.longest()));
  }

  @Test
  void aLateTimerIsAWaitForAPAndNotSleep() throws IOException {
    Story story = new Story(1).create(1, "sleeper").create(2, "hog").start(1, 0);
    story.event(Format.GO_BLOCK, 1, reason("sleep"), 0, 0, 5 * MS).start(2, 0);
    story.at(100).end(2).wake(1).start(1, 0);
    Run run = replay(story);
    assertEquals(Map.of("sleep", 5 * MS), run.routines.get(0).blockedFor);
    assertEquals(95 * MS, run.routines.get(0).waitsForP.longest);
    assertEquals(95 * MS, run.routines.get(1).hogging.contended);
  }

  @Test
  void aWaitThatEndsEarlyDoesNotTimeOutLater() throws IOException {
    Story story = new Story(1).create(1, "g").start(1, 0);
    story.event(Format.GO_BLOCK, 1, reason("park"), 0, 0, 50 * MS);
    story.at(10).wake(1).start(1, 0).block(1, "park", 0).at(100);
    assertEquals(100 * MS, replay(story).timeIn(State.BLOCKED));
  }

  @Test
  void behindNamesTheGThatHeldThePAndNotTheLastToRun() throws IOException {
    Story story = new Story(1).create(1, "hog").create(2, "passer-by").create(3, "victim");
    story.start(1, 0).at(200).end(1).start(2, 0).at(201).end(2).start(3, 0);
    Finding victim = findings(story, "Who waited longest for a P").get(0);
    assertTrue(victim.detail().contains("behind G1 \"hog\" and 1 other"), victim.detail());
  }

  @Test
  void locksComeFirstAndIdleWorkersAreApart() throws IOException {
    Story story = new Story(1);
    for (int g = 1; g <= 6; g++) {
      story.create(g, "t" + g).start(g, 0);
      story.block(g, g <= 3 ? "park" : g == 4 ? "sleep" : "lock", g <= 3 ? 7 : g == 4 ? 0 : 0xab);
    }
    story.sample(1, "park", 7, "getTask", true).sample(4, "sleep", 0, "nap", false);
    story.sample(5, "lock", 0xab, "debit", false);
    // A wait for a lock lasts until the thread runs again.
    story.at(90).wake(5).wake(6).at(100).start(5, 0).end(5).start(6, 0).end(6).at(1000);

    Run run = replay(story);
    assertEquals(List.of("lock Type@ab 200 at debit", "sleep 1000 at nap"), briefs(run, WAITS));
    assertEquals(List.of("idle 3000 at getTask"), briefs(run, "Idle workers"));
  }

  @Test
  void waitsThatWereNotSampledAreSharedOutAsTheSamplesFell() throws IOException {
    Story story = new Story(1).create(1, "g");
    for (int i = 0; i < 100; i++) {
      story.at(i).start(1, 0).block(1, "lock", 1);
      if (i % 25 == 0) {
        story.sample(1, "lock", 1, i == 0 ? "rare" : "common", false);
      }
      story.at(i + 1).wake(1);
    }
    story.start(1, 0).block(1, "sleep", 0).at(110);
    assertEquals(
        List.of("lock Type@1 75 at common", "lock Type@1 25 at rare", "sleep 10"),
        briefs(replay(story), WAITS));
  }

  @Test
  void aWaitForAMonitorOnAnMIsNeitherRunningNorHogging() throws IOException {
    Story story = new Story(1).create(1, "g").start(1, 0);
    story.at(1).event(Format.LOOK).at(2).event(Format.HANDOFF, 0, 1);
    story.at(5).event(Format.LOOK).event(Format.GO_SEEN, 1, 1, 0, Format.SEEN_WAITING, 3);
    story.sample(1, "monitor", 0, "enter", false);
    story.at(501).event(Format.LOOK);
    story.at(505).event(Format.LOOK).event(Format.GO_SEEN, 1, 1, 0, Format.SEEN_RUNNING);
    story.at(515).event(Format.LOOK).at(600).end(1);

    Run run = replay(story);
    assertEquals(List.of("monitor 500 at enter"), briefs(run, WAITS));
    assertEquals(Map.of("monitor", 500 * MS), run.routines.get(0).blockedFor);
    assertEquals(List.of("G1 \"g\" 95"), briefs(run, HOGS));
  }

  @Test
  void theInterpretersLineForAMonitorIsJoinedToCompiledCodes() throws IOException {
    Story story = new Story(1);
    for (int g = 1; g <= 3; g++) {
      story.create(g, "g").start(g, 0).block(g, "monitor", 0);
      story.sample(g, "monitor", 0, "A.b(A.java:" + (g == 3 ? 20 : 11 - g) + ")", false);
    }
    assertEquals(
        List.of("monitor 200 at A.b(A.java:9)", "monitor 100 at A.b(A.java:20)"),
        briefs(replay(story.at(100)), WAITS));
  }

  @Test
  void aGThatWasWaitingAsTheTraceBeganHasWaitedThroughout() throws IOException {
    Story story = new Story(1).at(300).text(Format.GO_WAITING, "early", 1, reason("lock"), 9);
    story.sample(1, "lock", 9, "debit", false).wake(1).start(1, 0);
    story.at(400).text(Format.GO_WAITING, "early", 1, reason("sleep")).end(1);
    assertEquals(List.of("lock Type@9 300 at debit"), briefs(replay(story), WAITS));
  }

  @Test
  void gcPausesAreAddedUpByCollector() throws IOException {
    Story story = new Story(1).at(100).text(Format.GC_PAUSE, "Young", 30 * MS, 5 * MS, 1);
    story.at(200).text(Format.GC_PAUSE, "Young", 4 * MS, 0, 2);
    Finding young = findings(story, "GC pauses").get(0);
    assertEquals("Young 34", brief(young));
    assertEquals("in 3 pauses, up to 30.0 ms at once", young.detail());
    assertEquals(65 * MS, young.began());
  }

  private Run replay(Story story) throws IOException {
    return Replay.of(new TraceReader(story.writeTo(folder.resolve("trace"))), List.of());
  }

  private List<Finding> findings(Story story, String title) throws IOException {
    return findings(replay(story), title);
  }

  private static List<Finding> findings(Run run, String title) {
    return Findings.of(run).stream()
        .filter(section -> section.title().equals(title))
        .findFirst()
        .orElseThrow()
        .findings();
  }

  private static List<String> briefs(Run run, String title) {
    return findings(run, title).stream().map(FindingsTest::brief).toList();
  }

  private static String brief(Finding finding) {
    String where = finding.site() == null ? "" : " at " + finding.site().code();
    return finding.title() + " " + finding.nanos() / MS + where;
  }
}
