package gmp.it.rollout;

import static gmp.it.rollout.HostWide.filesIn;
import static gmp.it.rollout.HostWide.messages;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.it.programs.Census;
import gmp.testing.Fork;
import gmp.testing.Jdk;
import gmp.testing.Outcome;
import gmp.testing.Probe;
import gmp.testing.Stats;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The flag reaches every JVM of a host, and harms none. */
class HostWideIT {
  private static final String OUTPUTS = "trace=app.trace,stats=app.json,dumpclasses=dump,verbose";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"jcmd, -h", "jps, -q", "javac, -version", "jfr, help", "keytool, -help"})
  void theJdksToolsAreLeftAlone(String tool, String argument) throws IOException {
    Fork fork = Fork.program(Jdk.forTests().tool(tool)).args(argument);
    Outcome outcome = HostWide.with(OUTPUTS, fork, folder).run().assertSuccess();
    assertFalse(outcome.err().contains("gmp:"), outcome::toString);
    assertEquals(List.of(), filesIn(folder));
  }

  @Test
  void aProgramThatSetsTheToolsPropertyIsNoTool() {
    Fork fork = Fork.withAgent("").jvm("-Dapplication.home=" + Jdk.forTests().home());
    assertEquals(1, fork.main(Census.class).run().assertSuccess().number("main"));
  }

  @Test
  void aChildJvmAndGmpsOwnCommandLeaveTheTraceAlone() throws IOException {
    Fork parent = Fork.java().main(Parent.class);
    Outcome run = HostWide.with("trace=app.trace,stats=app.json", parent, folder).run();
    assertEquals(1, run.assertSuccess().number("main"));
    assertEquals(
        List.of(
            "gmp: this JVM records no trace: another JVM is writing app.trace;"
                + " put %p in the name to give each its own",
            "gmp: cannot write the stats file: another JVM is writing app.trace;"
                + " put %p in the name to give each its own"),
        messages(run));
    Stats stats = Stats.parse(Files.readString(folder.resolve("app.json")));
    assertTrue(stats.get("goroutinesCreated") > 0);

    byte[] recorded = Files.readAllBytes(folder.resolve("app.trace"));
    Path copy = Files.copy(Fork.agentJar(), folder.resolve("another name.jar"));
    for (Path jar : List.of(Fork.agentJar(), copy.getFileName())) {
      Fork command = Fork.java().args("-jar", jar.toString(), "trace", "app.trace");
      Outcome summary = HostWide.with(OUTPUTS, command, folder).run().assertSuccess();
      assertEquals(List.of(), messages(summary));
      assertFalse(summary.out().contains("cut short"), summary::toString);
      assertFalse(summary.out().contains("audio-mixer"), summary::toString);
      assertArrayEquals(recorded, Files.readAllBytes(folder.resolve("app.trace")));
    }
  }

  @Test
  void turnedOffItDefinesNoSchedulerAndWritesNothing() throws IOException {
    Fork fork = Fork.java().env("GMP_OPTIONS", "enabled=off").jvm("-Xlog:class+load");
    Outcome outcome = HostWide.with(OUTPUTS, fork.main(Census.class), folder).run();
    assertEquals(0, outcome.assertSuccess().number("main"));
    assertEquals(List.of(), messages(outcome));
    assertTrue(outcome.out().contains("gmp.agent.launch.Premain"));
    assertFalse(outcome.out().contains("gmp.runtime") || outcome.out().contains("GmpBridge"));
    assertEquals(List.of(), filesIn(folder));
  }

  @Test
  void theFileAndTheVariableReachTheScheduler() throws IOException {
    Files.writeString(folder.resolve("gmp.conf"), "\ufeffprocs=5\r\nkeep=audio-*\r\n");
    Fork fork = Fork.withAgent("config=gmp.conf,procs=4").env("GMP_OPTIONS", "procs=3");
    Outcome outcome = fork.directory(folder).main(Census.class).run().assertSuccess();
    assertEquals(3, outcome.stats().get("procs"));
    assertEquals(0, outcome.number("named"));
    assertNotEquals(0, outcome.number("plain"));
  }

  @Test
  void aSecondFlagCanOnlyAskForHelp() {
    Fork second = Fork.java().jvm("-javaagent:" + Fork.agentJar() + "=convert=off");
    Outcome outcome = HostWide.with("", second.main(Census.class), folder).run().assertSuccess();
    assertNotEquals(0, outcome.number("plain"));
    assertEquals(
        List.of("gmp: the agent was given twice; ignoring the second one's options, convert=off"),
        messages(outcome));
    Fork help = Fork.java().jvm("-javaagent:" + Fork.agentJar() + "=help").args("-version");
    assertTrue(HostWide.with("", help, folder).run().assertSuccess().out().startsWith("Usage"));
  }

  @Test
  void anotherVmRunsUnchanged() throws IOException {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest.getMainAttributes().putValue("Premain-Class", OtherVm.class.getName());
    Path disguise = folder.resolve("disguise.jar");
    new JarOutputStream(Files.newOutputStream(disguise), manifest).close();
    Outcome outcome =
        Fork.java()
            .jvm("-Xlog:class+load", "-javaagent:" + disguise, "-javaagent:" + Fork.agentJar())
            .main(Census.class)
            .run();
    assertEquals(0, outcome.assertSuccess().number("main"));
    assertEquals(
        List.of(
            "gmp: it needs the HotSpot VM, and this is Eclipse OpenJ9 VM;"
                + " the program runs unchanged"),
        messages(outcome));
    assertFalse(outcome.out().contains("gmp.agent.launch.BootDoor"));
  }

  /** The shell does what macOS's launcher does for {@code -XstartOnFirstThread}. */
  @ParameterizedTest
  @CsvSource({"$$, 0", "$PPID, 1"})
  @DisabledOnOs(OS.WINDOWS)
  void mainStaysOnTheFirstThreadOfTheProcessThatAskedForIt(String pid, long goroutine) {
    Outcome outcome =
        Fork.program(Path.of("sh"))
            .jvm("-c", "export JAVA_STARTED_ON_FIRST_THREAD_" + pid + "=1; exec \"$@\"", "sh")
            .jvm(Jdk.forTests().tool("java").toString())
            .agent("")
            .main(Census.class)
            .run();
    assertEquals(goroutine, outcome.assertSuccess().number("main"));
    assertNotEquals(0, outcome.number("plain"));
  }

  /** An agent that renames the VM, which no flag can do. */
  public static final class OtherVm {
    private OtherVm() {}

    public static void premain(String args) {
      System.setProperty("java.vm.name", "Eclipse OpenJ9 VM");
    }
  }

  /** Starts a JVM that inherits its options, and one whose stats would land on its trace. */
  public static final class Parent {
    private Parent() {}

    public static void main(String[] args) throws Exception {
      assertEquals(1, Probe.goroutineId());
      String java = ProcessHandle.current().info().command().orElseThrow();
      String classPath = System.getProperty("java.class.path");
      ProcessBuilder child = new ProcessBuilder(java, "-cp", classPath, Census.class.getName());
      assertEquals(0, child.inheritIO().start().waitFor());
      child.environment().put("GMP_OPTIONS", "trace=off,stats=app.trace");
      assertEquals(0, child.start().waitFor());
    }
  }
}
