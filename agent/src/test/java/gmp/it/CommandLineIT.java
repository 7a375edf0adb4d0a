package gmp.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.it.programs.Census;
import gmp.testing.Child;
import gmp.testing.Fork;
import gmp.testing.Jdk;
import gmp.testing.Outcome;
import gmp.testing.Stats;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The agent's flag as a user types it, and what the agent says back. */
class CommandLineIT {
  @TempDir Path folder;

  @Test
  void withNoOptionsTheAgentIsSilent() {
    Outcome outcome = census("").run().assertSuccess();
    assertEquals(1, outcome.number("main"));
    assertEquals("", outcome.err());
    assertTrue(
        outcome.out().lines().allMatch(line -> line.matches("\\w+=\\d+")), outcome::toString);
  }

  @ParameterizedTest
  @CsvSource({
    "prcos=2, prcos procs",
    "procs=0, procs 0 1024",
    "preempt=often, preempt often loops",
    "slice=soon, slice soon ms",
    "stats=pom.xml/under/a/file, stats pom.xml"
  })
  void aBadOptionEndsTheJvmWithOneLine(String option, String words) throws IOException {
    Files.createFile(folder.resolve("pom.xml"));
    Outcome outcome = census("=" + option).run().assertStatus(2);
    assertEquals("", outcome.out());
    assertEquals(1, outcome.err().lines().count(), outcome::toString);
    assertTrue(outcome.err().startsWith("gmp:"), outcome::toString);
    assertMentions(outcome.err(), words);
  }

  @Test
  void helpListsTheOptionsInsteadOfRunningTheProgram() {
    Outcome outcome = census("=help").run().assertSuccess();
    assertFalse(outcome.out().contains("main=1"), outcome::toString);
    assertMentions(
        outcome.out() + outcome.err(),
        "procs preempt include exclude slice async syscalls netpoll convert virtual keep native"
            + " maxthreads engine checkdead schedtrace trace stats verbose dumpclasses enabled config GMP_OPTIONS");
  }

  @Test
  void statsGoToAFileNamedAfterTheProcess() throws IOException {
    long pid;
    try (Child child = census("= PROCS = 3 ,, Stats=run-%p.json").start()) {
      pid = child.pid();
      child.await().assertSuccess();
    }
    Stats stats = Stats.parse(Files.readString(folder.resolve("run-" + pid + ".json")));
    assertEquals(expectedEngine(), stats.engine());
    assertEquals(3, stats.get("procs"));
    assertTrue(stats.get("goroutinesCreated") >= 4, stats::toString);
    // On the threads engine a G brings its own thread.
    assertTrue(
        stats.get("threadsCreated") > 0 || stats.engine().equals("threads"), stats::toString);
    assertTrue(stats.get("classesRewritten") > 0, stats::toString);
    assertEquals(0, stats.get("classesSkipped"));
    Stream.of("preemptions", "asyncPreemptions", "steals", "syscalls", "handoffs", "netpollWakeups")
        .forEach(counter -> assertTrue(stats.get(counter) >= 0, counter));
  }

  @Test
  void procsComesFromTheOptionThenGomaxprocsThenTheCpus() {
    assertEquals(7, procs(Fork.withAgent("procs=7").env("GOMAXPROCS", "6")));
    assertEquals(6, procs(Fork.withAgent("").env("GOMAXPROCS", "6")));
    assertEquals(5, procs(Fork.withAgent("")));
  }

  @Test
  void verboseNamesTheEngineAndWhatWasLeftAlone() {
    Outcome outcome = census("=verbose=on,keep=audio-*").run().assertSuccess();
    assertTrue(outcome.err().lines().allMatch(line -> line.startsWith("gmp:")), outcome::toString);
    assertMentions(outcome.err(), expectedEngine() + " audio-mixer keep");
  }

  @Test
  void dumpclassesWritesWhatWasRewritten() throws IOException {
    census("=dumpclasses=dump").run().assertSuccess();
    Path dumped = folder.resolve("dump/" + Census.class.getName().replace('.', '/') + ".class");
    assertMentions(new String(Files.readAllBytes(dumped), UTF_8), "java/lang/GmpBridge");
  }

  private Fork census(String afterTheJar) {
    String flag = "-javaagent:" + Fork.agentJar() + afterTheJar;
    return Fork.java().directory(folder).jvm(flag).main(Census.class);
  }

  private static long procs(Fork fork) {
    return fork.jvm("-XX:ActiveProcessorCount=5").main(Census.class).run().stats().get("procs");
  }

  private static String expectedEngine() {
    return Jdk.forTests().feature() >= 21 ? "continuations" : "threads";
  }

  private static void assertMentions(String text, String words) {
    Stream.of(words.split(" "))
        .forEach(word -> assertTrue(text.contains(word), () -> "no " + word + " in " + text));
  }
}
