package gmp.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Fork;
import gmp.testing.Jdk;
import gmp.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DemosIT {
  /** Each demo ends well under the agent, and the counter for what it shows has moved. */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      value = {
        "gmp.examples.Fibonacci    | procs=1 | preemptions       | 1    | #",
        "gmp.examples.Ticker       | procs=1 | preemptions       | 1    | longest gap",
        "gmp.examples.BlockingCall | procs=1 | handoffs          | 1    | worker",
        "gmp.examples.WorkStealing | procs=2 | steals            | 1    | 200 tasks",
        "gmp.examples.PrimeSieve   | procs=2 | goroutinesCreated | 1230 | 1229 primes",
        "gmp.examples.WorkerPool   | procs=2 | goroutinesCreated | 14   | job 8 timed out",
        "gmp.examples.NoisyNeighbor| procs=2,group.r.threads=report-*,group.r.idle | preemptions | 1 | reports did",
        "gmp.examples.Resize       | procs=2 | preemptions       | 1    | 16 goroutines ended",
        "gmp.examples.HttpServer   | procs=2 | goroutinesCreated | 1000 | 500 connections"
      })
  void runsUnderTheAgent(Class<?> demo, String options, String counter, long least, String says) {
    Outcome outcome = Fork.withAgent(options).main(demo).run().assertSuccess();
    assertTrue(outcome.out().contains(says), outcome::toString);
    assertTrue(outcome.stats().get(counter) >= least, outcome::toString);
  }

  /** The small heap keeps the count to some tens of thousands. */
  @Test
  void millionThreadsGoesOnOnlyWhileThreadsAreCheap() {
    Outcome outcome =
        Fork.withAgent("procs=2").jvm("-Xmx128m").main(MillionThreads.class).run().assertSuccess();
    boolean cheap = outcome.stats().engine().equals("continuations");
    assertEquals(cheap, outcome.stats().get("goroutinesCreated") > 10_000, outcome::toString);

    Outcome plain = Fork.java().main(MillionThreads.class).run().assertSuccess();
    assertTrue(plain.out().contains("would endanger this machine"), plain::toString);
  }

  @Test
  void scriptShowsADemoFromAnyFolder(@TempDir Path temporary) throws IOException {
    Path folder = Files.createDirectory(temporary.resolve("some folder"));
    Outcome outcome = script("fibonacci").directory(folder).run().assertSuccess();
    assertEquals(
        3,
        outcome.out().lines().filter(line -> line.startsWith("    B ")).count(),
        outcome::toString);
    assertTrue(outcome.out().contains("counters: preemptions=0\n"), outcome::toString);
  }

  @Test
  void exploreFindsTheRareRace() {
    Outcome outcome = script("explore").run().assertSuccess();
    String says = Jdk.forTests().feature() >= 25 ? "confirmed and cancelled" : "needs JDK 25";
    assertTrue(outcome.out().contains(says), outcome::toString);
  }

  @Test
  void scriptListsTheDemosForAnUnknownName() {
    Outcome outcome = script("nonsense").run().assertStatus(2);
    assertTrue(outcome.err().contains("stealing"), outcome::toString);
  }

  private static Fork script(String demo) {
    return Fork.program(Path.of("run").toAbsolutePath())
        .env("GMP_JDK", Jdk.forTests().home().toString())
        .env("GMP_BUILD", "off")
        .args(demo);
  }
}
