package gmp.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.it.programs.Endings;
import gmp.testing.Child;
import gmp.testing.Fork;
import gmp.testing.Outcome;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** However a program ends, its status and output are those that it has with no agent. */
class ShutdownIT {
  @ParameterizedTest
  @CsvSource({
    "returns, 0",
    "throws, 1",
    "throwsToAHandler, 1",
    "throwsBeforeAWorkerEnds, 1",
    "workerThrows, 0",
    "workersOutliveMain, 0",
    "daemonsRemain, 0",
    "mainExits, 3",
    "workerExits, 4",
    "manyExit, 5",
    "halts, 6",
    "isInterrupted, 0",
    "isWatched, 0",
    "callsItself, 0"
  })
  void endsAsItDoesWithNoAgent(String ending, int status) {
    Outcome plain = Fork.java().main(Endings.class, ending).run().assertStatus(status);
    for (String options : List.of("procs=1", "engine=threads")) {
      Outcome outcome = Fork.withAgent(options).main(Endings.class, ending).run();
      assertEquals(plain.out(), outcome.assertStatus(status).out(), outcome::toString);
      assertEquals(plain.err(), outcome.err(), outcome::toString);
    }
  }

  @Test
  void theJvmEndsWithItsLastThreadAndNoSooner() {
    Outcome outcome =
        Fork.withAgent("procs=4").main(Endings.class, "workersStartTheirSuccessors").run();
    assertEquals(
        "a chain has ended\n".repeat(3) + "hook ran; main alive: false\n",
        outcome.assertSuccess().out());
  }

  @Test
  void xssSizesEveryThreadsStack() {
    Outcome outcome = Fork.withAgent("").jvm("-Xss64m").main(Endings.class, "recursesDeeply").run();
    assertTrue(outcome.assertSuccess().out().startsWith("200000"), outcome::toString);
  }

  @Test
  @EnabledOnOs(
      value = {OS.LINUX, OS.MAC},
      disabledReason = "sends SIGTERM")
  void aSignalRunsTheHooksAndWritesTheStats() {
    try (Child child = Fork.withAgent("procs=1").main(Endings.class, "waitsForASignal").start()) {
      child.awaitLine("ready");
      child.terminate();
      Outcome outcome = child.await().assertStatus(128 + 15);
      assertEquals("ready\nhook ran; main alive: true\n", outcome.out());
      assertEquals(1, outcome.stats().get("procs"));
    }
  }
}
