package gmp.it.observe;

import static gmp.it.observe.Commands.assertRefused;
import static gmp.it.observe.Commands.find;
import static gmp.it.observe.Commands.gmp;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Child;
import gmp.testing.Fork;
import gmp.testing.Jdk;
import gmp.testing.Outcome;
import gmp.testing.Task;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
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
  @EnabledOnOs(OS.LINUX)
  void aProcessThatHasOnlyLoadedTheJvmsLibraryIsNotSignalled() {
    // The JDK under test may need a newer C library than the shell has.
    Path library = Path.of(System.getProperty("java.home"), "lib/server/libjvm.so");
    String script = "grep -q libjvm /proc/$$/maps && echo ready; read line; echo done";
    Fork fork = Fork.program(Path.of("sh")).env("LD_PRELOAD", library.toString());
    try (Child child = fork.args("-c", script).start()) {
      child.awaitLine("ready");
      assertRefused(gmp("ps", child.pid()), 1, "is not a JVM");
      assertEquals("ready\ndone\n", child.await().assertSuccess().out());
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aJvmThatLeavesSigquitAloneAnswersOnlyThroughItsSocket() throws Exception {
    try (Child child = Fork.withAgent("").jvm("-Xrs").main(Idle.class).start()) {
      child.awaitLine("idle");
      Path socket = Path.of("/tmp/.java_pid" + child.pid());
      Task.until(() -> Files.exists(socket));
      find(gmp("ps", child.pid()).assertSuccess().out(), "^SCHED ");
      // A cleaner of temporary files does this.
      Files.delete(socket);
      assertRefused(gmp("dump", child.pid()), 1, "does not handle the SIGQUIT");
      assertEquals("idle\n", child.await().assertSuccess().out());
    }
  }

  /** A capability hides the memory map in the same way, but only root could give one. */
  @Test
  @EnabledOnOs(OS.LINUX)
  void aJvmThatHidesItsMemoryMapAnswers(@TempDir Path folder) throws IOException {
    String source =
        """
        #include <sys/prctl.h>
        __attribute__((constructor)) static void hide(void) { prctl(PR_SET_DUMPABLE, 0); }
        """;
    String library = folder.resolve("hide.so").toString();
    Fork.program(Path.of("gcc"))
        .args("-shared", "-fPIC", "-o", library)
        .args(Files.writeString(folder.resolve("hide.c"), source).toString())
        .run()
        .assertSuccess();
    try (Child child = Fork.withAgent("").env("LD_PRELOAD", library).main(Idle.class).start()) {
      child.awaitLine("idle");
      withoutTracing().args("cat", "/proc/" + child.pid() + "/maps").run().assertStatus(1);
      Outcome ps =
          withoutTracing()
              .args(Jdk.forTests().tool("java").toString(), "-jar", Fork.agentJar().toString())
              .args("ps", Long.toString(child.pid()))
              .run();
      find(ps.assertSuccess().out(), "^SCHED ");
    }
  }

  /** Runs a command without root's right to look into every process. */
  private static Fork withoutTracing() {
    return System.getProperty("user.name").equals("root")
        ? Fork.program(Path.of("setpriv")).args("--bounding-set=-all", "--inh-caps=-all")
        : Fork.program(Path.of("env"));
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
