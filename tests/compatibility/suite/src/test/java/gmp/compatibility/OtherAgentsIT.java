package gmp.compatibility;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;

import gmp.compatibility.programs.MockitoChecks;
import gmp.compatibility.programs.Subject;
import gmp.compatibility.programs.TracingChecks;
import gmp.testing.Fork;
import gmp.testing.Outcome;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jacoco.core.analysis.Analyzer;
import org.jacoco.core.analysis.CoverageBuilder;
import org.jacoco.core.analysis.IMethodCoverage;
import org.jacoco.core.tools.ExecFileLoader;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mockito.Mockito;

/** gmp before and after other agents that rewrite the same classes. */
class OtherAgentsIT {
  private static final Path TOOLS = Path.of(System.getProperty("tools.directory"));

  enum Order {
    GMP_FIRST,
    GMP_LAST
  }

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void jacocoMeasuresTheClassAsItWasCompiled(Order order) throws IOException {
    Path data = folder.resolve("coverage.exec");
    String jacoco = TOOLS.resolve("org.jacoco.agent-runtime.jar") + "=destfile=" + data;
    assertTookTurns(both(order, Suite.CHECKS_ONLY, jacoco).main(Subject.class).run());

    ExecFileLoader loader = new ExecFileLoader();
    loader.load(data.toFile());
    CoverageBuilder coverage = new CoverageBuilder();
    try (InputStream compiled = Subject.class.getResourceAsStream("Subject.class")) {
      new Analyzer(loader.getExecutionDataStore(), coverage).analyzeClass(compiled, "Subject");
    }
    assertEquals(List.of(), List.copyOf(coverage.getNoMatchClasses()), "JaCoCo saw other bytes");
    Map<String, Integer> missedLines =
        coverage.getClasses().iterator().next().getMethods().stream()
            .collect(
                Collectors.toMap(
                    IMethodCoverage::getName, m -> m.getLineCounter().getMissedCount()));
    assertEquals(0, missedLines.get("meet"));
    assertEquals(1, missedLines.get("unused"));
  }

  @TestFactory
  Stream<DynamicNode> mockito() {
    String mockito = Fork.locationOf(Mockito.class).toString();
    return Stream.of(Order.values())
        .map(
            order ->
                dynamicContainer(
                    order.name(),
                    both(order, Suite.CHECKS_ONLY, mockito).checks(MockitoChecks.class)));
  }

  @TestFactory
  Stream<DynamicTest> mockitoAttachingItself() {
    return Suite.java(folder).agent("").checks(MockitoChecks.class);
  }

  @TestFactory
  Stream<DynamicNode> openTelemetry() {
    return Stream.of(Order.values())
        .map(order -> dynamicContainer(order.name(), traced(order).checks(TracingChecks.class)));
  }

  @Test
  void gmpGivenTwiceRunsOnceWithItsFirstOptions() {
    Outcome outcome =
        both(Order.GMP_FIRST, Suite.CHECKS_ONLY, Fork.agentJar() + "=procs=7")
            .main(Subject.class)
            .run();
    assertTookTurns(outcome);
    assertEquals(1, outcome.stats().get("procs"));
    assertTrue(outcome.err().lines().count() <= 1, outcome::toString);
  }

  /** Nothing is exported, and nothing asks a cloud provider where the process runs. */
  private Fork traced(Order order) {
    return both(order, "procs=2", TOOLS.resolve("opentelemetry-javaagent.jar").toString())
        .jvm(
            "-Dotel.traces.exporter=none",
            "-Dotel.metrics.exporter=none",
            "-Dotel.logs.exporter=none",
            "-Dotel.java.enabled.resource.providers=io.opentelemetry.sdk.autoconfigure.EnvironmentResourceProvider");
  }

  private Fork both(Order order, String options, String otherAgent) {
    Fork fork = Suite.java(folder);
    String other = "-javaagent:" + otherAgent;
    return order == Order.GMP_FIRST
        ? fork.agent(options).jvm(other)
        : fork.jvm(other).agent(options);
  }

  private static void assertTookTurns(Outcome subject) {
    assertEquals(4, subject.assertSuccess().number("arrived"));
    assertTrue(subject.stats().get("preemptions") > 0, subject::toString);
  }
}
