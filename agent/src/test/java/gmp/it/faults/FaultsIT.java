package gmp.it.faults;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import gmp.it.engines.Relay;
import gmp.testing.Child;
import gmp.testing.Fork;
import gmp.testing.Jdk;
import gmp.testing.Outcome;
import gmp.testing.Task;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledOnOs(value = OS.LINUX, disabledReason = "uses gcc, LD_PRELOAD, prlimit and /proc")
class FaultsIT {
  private static final String NO_AGENT = "no agent";
  private static final String DEFAULT = "procs=2";
  private static final String THREADS = "procs=2,engine=threads";

  @TempDir static Path folder;

  @BeforeAll
  static void buildShim() throws IOException {
    try (InputStream source = FaultsIT.class.getResourceAsStream("refuse.c")) {
      Files.copy(source, folder.resolve("refuse.c"));
    }
    Fork.program(Path.of("gcc"))
        .directory(folder)
        .args("-shared", "-fPIC", "-o", "refuse.so", "refuse.c", "-ldl")
        .run()
        .assertSuccess();
  }

  @ParameterizedTest
  @ValueSource(strings = {NO_AGENT, DEFAULT, THREADS})
  void threadsWorkOnInAFullHeap(String options) {
    assertWholeInAFullHeap(everyScene(smallHeap(options), Shortage.HEAP));
  }

  @ParameterizedTest
  @ValueSource(strings = {NO_AGENT, DEFAULT})
  void aThreadThatIsEndingHasAStackTrace(String options) {
    assertWhole(java(options).main(LastBreath.class).run());
  }

  @ParameterizedTest
  @ValueSource(strings = {NO_AGENT, DEFAULT, THREADS})
  void threadsAreStartedUntilTheHeapIsFull(String options) {
    assertWholeInAFullHeap(smallHeap(options).main(Glutton.class).run());
  }

  @ParameterizedTest
  @ValueSource(strings = {NO_AGENT, DEFAULT, THREADS})
  void threadsWorkOnWhileTheOsRefusesMore(String options) {
    // On JDK 21 to 23 a G needs an OS thread of its own to wait at a monitor.
    int jdk = Jdk.forTests().feature();
    Scene[] except =
        options.equals(DEFAULT) && jdk >= 21 && jdk < 24
            ? new Scene[] {Scene.WAITS, Scene.TIMED_WAITS, Scene.CONTENTION}
            : new Scene[0];
    Outcome outcome = everyScene(refusable(options), Shortage.THREADS, except).assertSuccess();
    assertEquals("played", outcome.value("afterwards"));
    assertTrue(outcome.err().matches("(gmp: the OS refused .*\n)?"), outcome::toString);
  }

  @ParameterizedTest
  @ValueSource(strings = {NO_AGENT, DEFAULT, THREADS})
  void aThreadOutlivesMainWhileTheOsRefusesMore(String options) {
    Outcome outcome = refusable(options).main(Outliver.class, Shortage.THREADS.name()).run();
    assertEquals("finished", outcome.assertSuccess().value("survivor"));
  }

  @ParameterizedTest
  @ValueSource(strings = {NO_AGENT, DEFAULT, THREADS})
  void descriptorsRunOutBeforeThePollerExists(String options) {
    assertWhole(everyScene(fewDescriptors(options), Shortage.DESCRIPTORS));
  }

  @ParameterizedTest
  @ValueSource(strings = {DEFAULT})
  void descriptorsRunOutAfterThePollerExists(String options) {
    assertWhole(everyScene(fewDescriptors(options).jvm("-Dwarm=true"), Shortage.DESCRIPTORS));
  }

  @ParameterizedTest
  @ValueSource(strings = {NO_AGENT, DEFAULT + ",checkdead=on", THREADS})
  @Timeout(120)
  void theProcessIsStoppedAndContinued(String options) throws Exception {
    try (Child child = java(options).main(Repertory.class).start()) {
      child.awaitLine("playing");
      Path status = Path.of("/proc", Long.toString(child.pid()), "status");
      // Pauses both shorter and longer than the slice, the sleeps and the time-outs.
      for (int millis : new int[] {0, 2, 15, 40, 0, 300, 5, 60}) {
        signal("STOP", child);
        Task.until(() -> Files.readString(status).contains("(stopped)"));
        Thread.sleep(millis);
        signal("CONT", child);
        Thread.sleep(40);
      }
      assertWhole(child.await());
    }
  }

  @Test
  void aThreadHoldsTheJvmThoughItsKeeperIsSlowToStart() {
    assumeTrue(Jdk.forTests().feature() >= 21, "applies to the continuations engine");
    assertEquals(
        "finished", java(DEFAULT).main(Latecomer.class).run().assertSuccess().value("survivor"));
  }

  @Test
  void aLimitOfOneCpuGivesTwoPs() {
    assumeTrue(Runtime.getRuntime().availableProcessors() > 1, "Linux must allow two CPUs");
    assertEquals(2, procsWithOneCpu(Fork.java()));
    assertEquals(1, procsWithOneCpu(Fork.java().jvm("-XX:ActiveProcessorCount=1")));
  }

  private static long procsWithOneCpu(Fork java) {
    java.env("LD_PRELOAD", folder.resolve("refuse.so").toString()).env("ONE_CPU", "yes");
    return java.agent("").main(Relay.class).run().assertSuccess().stats().get("procs");
  }

  private static void signal(String name, Child child) {
    Fork.program(Path.of("sh"))
        .args("-c", "kill -s " + name + " " + child.pid())
        .run()
        .assertSuccess();
  }

  private static Outcome everyScene(Fork fork, Shortage shortage, Scene... except) {
    String[] scenes =
        Stream.of(Scene.values())
            .filter(scene -> !List.of(except).contains(scene))
            .map(Scene::name)
            .toArray(String[]::new);
    return fork.main(Stage.class, shortage.name()).args(scenes).run();
  }

  private static void assertWhole(Outcome outcome) {
    assertEquals("played", outcome.assertSuccess().value("afterwards"));
    assertEquals("", outcome.err(), outcome::toString);
  }

  /** Under any Java agent, the JVM prints a line if a class loads while the heap is full. */
  private static void assertWholeInAFullHeap(Outcome outcome) {
    assertEquals("played", outcome.assertSuccess().value("afterwards"));
    String jvmsLine = "(?m)^\\*+ java.lang.instrument ASSERTION FAILED .* can't create .*\n";
    assertEquals("", outcome.err().replaceAll(jvmsLine, ""), outcome::toString);
  }

  private static Fork smallHeap(String options) {
    return java(options).jvm("-Xmx16m", "-XX:+UseSerialGC");
  }

  private static Fork refusable(String options) {
    return java(options)
        .jvm("-Xlog:os+thread=off")
        .env("LD_PRELOAD", folder.resolve("refuse.so").toString())
        .env(Shortage.REFUSAL_FLAG, folder.resolve("refuse-" + System.nanoTime()).toString());
  }

  private static Fork fewDescriptors(String options) {
    String java = Jdk.forTests().tool("java").toString();
    return with(Fork.program(Path.of("prlimit")).jvm("--nofile=256", java), options);
  }

  private static Fork java(String options) {
    return with(Fork.java(), options);
  }

  private static Fork with(Fork java, String options) {
    return options.equals(NO_AGENT) ? java : java.agent(options + ",keep=" + Stage.KEPT);
  }
}
