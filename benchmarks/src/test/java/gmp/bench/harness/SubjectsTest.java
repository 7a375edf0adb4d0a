package gmp.bench.harness;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SubjectsTest {
  private static final String WIDENED = "gmp:widen=http-nio-*";

  private static List<Subject> takingPart(String workload, String... chosen) {
    return Catalog.ALL.stream()
        .filter(row -> row.name().equals(workload))
        .findFirst()
        .orElseThrow()
        .subjects(
            Stream.of(chosen)
                .map(name -> Subject.parse(name).withCommonOptions("procs=3"))
                .toList());
  }

  private static List<String> names(List<Subject> subjects) {
    return subjects.stream().map(Subject::name).toList();
  }

  private static List<String> flags(Subject subject) {
    Setup setup =
        new Setup(Path.of("top"), Path.of("out"), Duration.ZERO, Duration.ZERO, 1, List.of());
    return new Trial(setup, subject, Path.of("trial")).jvmFlags("");
  }

  @Test
  void applicationsRunWithNoAgentAndWithEveryGmp() {
    assertEquals(
        List.of("platform", "gmp", "gmp:preempt=off", "gmp@old.jar"),
        names(
            takingPart(
                "apps-kafka",
                "platform",
                "virtual",
                "gmp",
                "go",
                "gmp:preempt=off",
                "gmp@old.jar")));
  }

  @Test
  void aWorkloadsOwnVariantJoinsGmpOnce() {
    assertEquals(List.of("gmp", WIDENED), names(takingPart("tomcat-slow", "gmp")));
    assertEquals(List.of("gmp", WIDENED), names(takingPart("tomcat-slow", "gmp", WIDENED)));
    assertEquals(List.of("platform"), names(takingPart("tomcat-slow", "platform")));
  }

  @Test
  void aWorkloadsOwnVariantKeepsTheCommonOptions() {
    assertEquals(
        List.of("-javaagent:" + Path.of("top/agent/target/gmp.jar") + "=procs=3,widen=http-nio-*"),
        flags(takingPart("tomcat-slow", "gmp").get(1)));
  }

  @Test
  void anotherBuildRunsFromItsOwnJar() {
    assertEquals(
        List.of("-javaagent:" + Path.of("old.jar").toAbsolutePath() + "=procs=3"),
        flags(takingPart("handoff", "gmp@old.jar").get(0)));
  }
}
