package gmp.it.observe;

import static gmp.it.observe.Commands.assertRefused;
import static gmp.it.observe.Commands.find;
import static gmp.it.observe.Commands.gmp;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Child;
import gmp.testing.Fork;
import gmp.testing.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AttachIT {
  private static final String LOCKED = "(, locked to thread)?";

  @ParameterizedTest
  @CsvSource({
    "engine=auto, \"main\"",
    "'engine=threads,scheddetail=on', gmp.it.observe.Stuck.main"
  })
  void psAndDumpAnswerWhenEveryPIsStuck(String options, String creator) {
    Fork fork = Fork.withAgent("procs=1,preempt=off,async=off," + options).main(Stuck.class);
    try (Child child = fork.timeout(Duration.ofMinutes(2)).start()) {
      child.awaitLine("stuck");

      String ps = gmp("ps", child.pid()).assertSuccess().out();
      find(ps, "^SCHED \\d+ms: gomaxprocs=1 idleprocs=0 ");
      find(ps, "^P0: goroutine 1 \\[running] \"main\" in gmp.it.observe.Stuck.spin\\(Stuck.java:");
      find(ps, "^  3 park$");
      find(ps, "^  goroutinesCreated=4$");

      String dump = gmp("dump", child.pid()).assertSuccess().out();
      find(dump, "\\Agoroutine 1 \\[running" + LOCKED + "]: \"main\" on P0$");
      find(dump, "^gmp.it.observe.Stuck.spin\\(\\)\n\tStuck.java:\\d+$");
      String waiter =
          "goroutine \\d+ \\[park" + LOCKED + "]: .* for [\\d.]+ m?s on .* held by \"main\"\n";
      find(dump, "^(" + waiter + "){3}\\(3 with this stack\\)$");
      find(dump, "^created by " + creator + " in goroutine 1$");
      assertEquals(4, dump.lines().filter(line -> line.startsWith("goroutine ")).count(), dump);
      assertTrue(dump.contains("\"a\\\"\\" + "u000agoroutine 99"), dump);
      assertFalse(
          dump.contains("\033") || dump.contains("gmp.agent") || dump.contains("gmp.runtime"),
          dump);

      // SIGTERM's handler might wait for the P.
      ProcessHandle.of(child.pid()).orElseThrow().destroyForcibly();
      Outcome target = child.await();
      assertEquals("stuck", (target.out() + target.err()).strip());
    }
  }

  @Test
  void aJvmWithoutGmpIsNamedAsSuch() {
    try (Child child = Fork.java().main(Idle.class).start()) {
      child.awaitLine("idle");
      assertRefused(gmp("ps", child.pid()), 1, "gmp is not running in");
      assertEquals("", child.await().assertSuccess().err());
    }
  }

  @Test
  void aProcessThatIsNoJvmIsNotSignalled() {
    String script = "trap 'echo signalled' QUIT; echo ready; read line; echo done";
    try (Child child = Fork.program(Path.of("sh")).args("-c", script).start()) {
      child.awaitLine("ready");
      assertRefused(gmp("dump", child.pid()), 1, "is not a JVM");
      assertEquals("ready\ndone\n", child.await().out());
    }
  }

  @Test
  void badArgumentsGetOneLine() {
    assertRefused(gmp("ps", 999_999_999), 1, "there is no process 999999999");
    assertRefused(gmp("ps", "-1"), 2, "not a process id");
    assertRefused(gmp("pss"), 2, "no command 'pss'");
  }

  public static final class Idle {
    private Idle() {}

    public static void main(String[] args) throws IOException {
      System.out.println("idle");
      System.in.read();
    }
  }
}
