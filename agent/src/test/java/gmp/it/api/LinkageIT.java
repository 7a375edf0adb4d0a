package gmp.it.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.Gmp;
import gmp.testing.Fork;
import gmp.testing.Jdk;
import gmp.testing.Outcome;
import gmp.testing.Probe;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The API finds the agent, wherever its own classes come from. */
class LinkageIT {
  private static final Path API = Fork.locationOf(Gmp.class);

  @Test
  void fromTheAgentsJarWithTheCountersOfTheStatsFile() {
    Outcome outcome = assertRan(Fork.withAgent("").main(Sample.class), Fork.agentJar());
    List<String> counters = List.of(outcome.value("counters").split(",", -1));
    counters.forEach(outcome.stats()::get);
    assertTrue(counters.containsAll(List.of("procs", "steals", "classesSkipped")));
  }

  @Test
  void fromTheModulePath() {
    Fork fork = Fork.withAgent("").jvm("--module-path=" + API, "--add-modules=gmp");
    assertRan(fork.main(Sample.class), API);
  }

  @Test
  void fromALoaderOfItsOwn() {
    Fork fork = Fork.withAgent("").main(Sample.Isolated.class, API.toString());
    fork.args(Fork.locationOf(Sample.class).toString(), Fork.locationOf(Probe.class).toString());
    assertRan(fork, API);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "threads"})
  void fromTheClassPathWithNoOtherThreadAsAG(String engine) {
    Fork fork = Fork.withAgent("convert=off,virtual=off,engine=" + engine).classPath(API);
    Outcome outcome = assertRan(fork.main(Sample.class), API);
    if (Jdk.forTests().feature() >= 21) {
      assertEquals("false", outcome.value("childOnG"));
    }
  }

  @Test
  void withoutTheAgentAControlNamesTheFlag() {
    Outcome outcome = Fork.java().classPath(API).main(Sample.class).run().assertSuccess();
    assertEquals("false", outcome.value("onG"));
    assertTrue(outcome.value("refusal").contains("-javaagent:gmp.jar"), outcome::toString);
  }

  @Test
  void aProgramThatDoesNotUseItLoadsNoneOfIt() {
    Outcome outcome = Fork.withAgent("").jvm("-verbose:class").args("-version").run();
    assertTrue(
        outcome.assertSuccess().out().contains(" gmp.agent.engine.Engine "), outcome::toString);
    assertFalse(
        outcome.out().contains(" gmp.agent.bridge.api.") || outcome.out().contains(" gmp.Gmp "));
  }

  private static Outcome assertRan(Fork fork, Path source) {
    Outcome outcome = fork.run().assertSuccess();
    assertEquals("true", outcome.value("onG"));
    assertEquals(source, Path.of(URI.create(outcome.value("from"))));
    assertEquals("", outcome.err());
    return outcome;
  }
}
