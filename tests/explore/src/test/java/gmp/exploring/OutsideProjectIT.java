package gmp.exploring;

import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.junit.Explore;
import gmp.testing.Fork;
import gmp.testing.Jdk;
import gmp.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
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

  /** Plugins are copied from the build's own repository, and only otherwise fetched. */
  private static final String SETTINGS =
      """
      <settings>
        <mirrors><mirror><id>near</id><mirrorOf>near</mirrorOf><url>%1$s</url></mirror></mirrors>
        <profiles><profile>
          <id>near</id>
          <repositories><repository><id>near</id><url>%1$s</url></repository></repositories>
          <pluginRepositories>
            <pluginRepository><id>near</id><url>%1$s</url></pluginRepository>
          </pluginRepositories>
        </profile></profiles>
        <activeProfiles><activeProfile>near</activeProfile></activeProfiles>
      </settings>
      """;

  @TempDir Path scratch;

  @Test
  void findsReplaysAndNeverPassesWithoutTheAgent() throws IOException {
    Path near = Path.of(System.getProperty("localRepository"));
    Files.writeString(scratch.resolve("settings.xml"), SETTINGS.formatted(near.toUri()));
    Path checkout = Path.of("../..").toAbsolutePath().normalize();
    install(checkout.resolve("pom.xml"), checkout.resolve("pom.xml"));
    install(Fork.locationOf(Explore.class), checkout.resolve("junit/pom.xml"));
    Files.copy(PROJECT.resolve("pom.xml"), scratch.resolve("pom.xml"));
    Files.createDirectories(scratch.resolve(TEST).getParent());
    String source = Files.readString(PROJECT.resolve("CounterTest.java"));
    Files.writeString(scratch.resolve(TEST), source);
    String agent = "-DargLine=-javaagent:" + Fork.agentJar() + "=enabled=off";

    Outcome found = maven("test", agent).assertStatus(1);
    assertSays(found, "Tests run: 2, Failures: 1, Errors: 0");
    assertSays(found, "is preempted before it writes CounterTest.count");
    Matcher replay = Pattern.compile("@Explore\\(replay = \"\\S+\"\\)").matcher(found.out());
    assertTrue(replay.find(), found::toString);

    Files.writeString(
        scratch.resolve(TEST), source.replace("@Explore(schedules = 5000)", replay.group()));
    assertSays(maven("test", agent, "-Dtest=CounterTest#racy").assertStatus(1), replay.group());

    Outcome without = maven("test").assertStatus(1);
    assertSays(without, "Tests run: 2, Failures: 0, Errors: 2");
    assertSays(without, "<argLine>-javaagent:/path/to/gmp.jar=enabled=off</argLine>");
  }

  private static void assertSays(Outcome outcome, String text) {
    assertTrue(outcome.out().contains(text), outcome::toString);
  }

  private void install(Path file, Path pom) {
    String goal = "org.apache.maven.plugins:maven-install-plugin:3.1.4:install-file";
    maven(goal, "-Dfile=" + file, "-DpomFile=" + pom).assertSuccess();
  }

  private Outcome maven(String... arguments) {
    Fork maven =
        Fork.program(Path.of(System.getProperty("maven.home"), "bin", "mvn"))
            .directory(scratch)
            .env("JAVA_HOME", Jdk.forTests().home().toString())
            .env("MAVEN_OPTS", "-XX:TieredStopAtLevel=1")
            .timeout(Duration.ofMinutes(5))
            .args("-B", "-q", "-s", "settings.xml")
            .args("-Dgmp.version=" + System.getProperty("gmp.version"))
            .args("-Dmaven.repo.local=" + scratch.resolve("repository"));
    Path own = Path.of(System.getProperty("user.home"), ".m2", "settings.xml");
    if (Files.exists(own)) {
      maven.args("-gs", own.toString());
    }
    return maven.args(arguments).run();
  }
}
