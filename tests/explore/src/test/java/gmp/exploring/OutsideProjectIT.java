package gmp.exploring;

import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.junit.Explore;
import gmp.testing.Fork;
import gmp.testing.MavenProject;
import gmp.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Installs gmp-junit in a scratch repository, and runs a project's tests elsewhere against it. */
@Tag("long")
class OutsideProjectIT {
  private static final Path PROJECT = Path.of("src", "test", "project");
  private static final Path TEST = Path.of("src", "test", "java", "CounterTest.java");

  @TempDir Path scratch;

  @Test
  void findsReplaysAndNeverPassesWithoutTheAgent() throws IOException {
    Path checkout = Path.of("../..").toAbsolutePath().normalize();
    MavenProject project = new MavenProject(scratch, checkout);
    project.install(Fork.locationOf(Explore.class), checkout.resolve("junit/pom.xml"));
    Files.copy(PROJECT.resolve("pom.xml"), scratch.resolve("pom.xml"));
    Files.createDirectories(scratch.resolve(TEST).getParent());
    String source = Files.readString(PROJECT.resolve("CounterTest.java"));
    Files.writeString(scratch.resolve(TEST), source);
    String agent = "-DargLine=-javaagent:" + Fork.agentJar() + "=enabled=off";

    Outcome found = project.maven("test", agent).assertStatus(1);
    assertSays(found, "Tests run: 2, Failures: 1, Errors: 0");
    assertSays(found, "is preempted before it writes CounterTest.count");
    assertSays(found, "AssertionFailedError, at CounterTest.bothCounted(");
    Matcher replay = Pattern.compile("@Explore\\(replay = \"\\S+\"\\)").matcher(found.out());
    assertTrue(replay.find(), found::toString);

    Files.writeString(
        scratch.resolve(TEST), source.replace("@Explore(schedules = 5000)", replay.group()));
    assertSays(
        project.maven("test", agent, "-Dtest=CounterTest#racy").assertStatus(1), replay.group());

    Outcome without = project.maven("test").assertStatus(1);
    assertSays(without, "Tests run: 2, Failures: 0, Errors: 2");
    assertSays(without, "<argLine>-javaagent:/path/to/gmp.jar=enabled=off</argLine>");
  }

  private static void assertSays(Outcome outcome, String text) {
    assertTrue(outcome.out().contains(text), outcome::toString);
  }
}
