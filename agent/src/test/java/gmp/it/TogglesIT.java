package gmp.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.it.programs.Census;
import gmp.it.programs.Hog;
import gmp.it.programs.LateRival;
import gmp.it.programs.Workloads;
import gmp.testing.Fork;
import gmp.testing.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each option that changes what the scheduler does, seen both ways. */
@EnabledOnOs(
    value = {OS.LINUX, OS.MAC},
    disabledReason = "runs mkfifo and sleep")
class TogglesIT {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          loop      | async=off                            | preemptions
          recursion | async=off                            | preemptions
          loop      | async=off,preempt=loops              | preemptions
          recursion | async=off,preempt=calls              | preemptions
          loop      | async=off,include=org.*:gmp.it.*     | preemptions
          loop      | async=off,exclude=org.*,slice=500us  | preemptions
          loop      | async=off,engine=threads             | preemptions
          file      | async=off,preempt=off                | handoffs
          """)
  void aHogGivesWay(String how, String options, String counter) {
    Outcome outcome = Fork.withAgent("procs=1," + options).main(Hog.class, how).run();
    assertEquals("true", outcome.assertSuccess().value("rivalRan"));
    assertTrue(outcome.stats().get(counter) > 0, outcome::toString);
  }

  /** A stall, as at a page fault, can take the P first. So the hog repeats until it is counted. */
  @Test
  void aHogWithNoChecksIsPreemptedAsynchronously() {
    Fork fork = Fork.withAgent("procs=1,preempt=off").jvm("-Duntil=asyncPreemptions");
    assertEquals("true", fork.main(Hog.class, "loop").run().assertSuccess().value("rivalRan"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          loop      | preempt=off
          loop      | preempt=calls
          recursion | preempt=loops
          loop      | include=org.*
          loop      | exclude=org.*:*.Hog
          loop      | slice=100s
          """)
  void aHogKeepsItsProcessor(String how, String options) {
    Fork fork = Fork.withAgent("procs=1,async=off,keep=referee," + options);
    Outcome outcome = fork.main(Hog.class, how, "200").run().assertSuccess();
    assertEquals("false", outcome.value("rivalRan"), outcome::toString);
    assertEquals(0, outcome.stats().get("asyncPreemptions"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"-XX:TieredStopAtLevel=1", "-XX:-TieredCompilation"})
  void codeThatWasCompiledWithoutChecksGetsThemWhenNeeded(String compiler) {
    Fork fork = Fork.withAgent("procs=1,async=off,keep=referee").jvm("-Xbatch", compiler);
    Outcome outcome = fork.main(LateRival.class).run().assertSuccess();
    assertEquals("true", outcome.value("rivalRan"));
  }

  @Test
  void syscallsOffLeavesFileCallsUncounted() {
    Outcome on = Fork.withAgent("procs=1").main(Hog.class, "file").run().assertSuccess();
    Outcome off = Fork.withAgent("procs=1,syscalls=off").main(Hog.class, "file").run();
    assertTrue(on.stats().get("syscalls") > 10, on::toString);
    assertTrue(off.assertSuccess().stats().get("syscalls") < 10, off::toString);
  }

  @Test
  void byDefaultOnlyThreadsThatNeedAnOsThreadKeepOne() {
    Outcome outcome = census("");
    assertEquals(1, outcome.number("main"));
    assertGoroutines(outcome, "plain", "named", "subclass");
    assertOsThreads(outcome, "desktop");
    // On the threads engine a G has whatever stack it asked for.
    assertEquals(outcome.stats().engine().equals("threads"), outcome.number("largeStack") != 0);
  }

  @Test
  void keepMatchesNamesAndClasses() {
    Outcome outcome = census("keep=audio-*:*Census$Special");
    assertGoroutines(outcome, "main", "plain");
    assertOsThreads(outcome, "named", "subclass");
  }

  @Test
  void convertOffLeavesPlatformThreads() {
    assertOsThreads(census("convert=off"), "plain", "named", "subclass");
  }

  @Test
  void virtualAndConvertAreIndependent() {
    Runs.assumeContinuations();
    assertGoroutines(census("convert=off"), "virtual");
    Outcome outcome = census("virtual=off");
    assertGoroutines(outcome, "plain");
    assertOsThreads(outcome, "virtual");
  }

  @Test
  @EnabledOnOs(value = OS.LINUX, disabledReason = "gmp's poller is epoll")
  void netpollChoosesWhoWakesReaders() {
    Runs.assumeContinuations();
    assertTrue(workload("netpoll=on", "sockets").stats().get("netpollWakeups") > 0);
    assertEquals(0, workload("netpoll=off", "sockets").stats().get("netpollWakeups"));
  }

  @Test
  void atMaxthreadsTheAgentWarnsOnceAndGoesOn() {
    Runs.assumeContinuations();
    Outcome limited = workload("procs=1,maxthreads=4", "children");
    assertEquals(1, limited.err().lines().count(), limited::toString);
    assertTrue(limited.err().startsWith("gmp:"), limited::toString);
    assertTrue(limited.err().contains("maxthreads"), limited::toString);
    assertTrue(limited.stats().get("threadsCreated") <= 4, limited::toString);
    assertEquals("", workload("procs=1", "children").err());
  }

  private static Outcome census(String options) {
    return Fork.withAgent(options).main(Census.class).run().assertSuccess();
  }

  private static Outcome workload(String options, String name) {
    return Fork.withAgent(options).main(Workloads.class, name).run().assertSuccess();
  }

  private static void assertGoroutines(Outcome census, String... kinds) {
    for (String kind : kinds) {
      assertNotEquals(0, census.number(kind), kind + "\n" + census);
    }
  }

  private static void assertOsThreads(Outcome census, String... kinds) {
    for (String kind : kinds) {
      assertEquals(0, census.number(kind), kind + "\n" + census);
    }
  }
}
