package gmp.it.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.Gmp;
import gmp.testing.Fork;
import gmp.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Installs the API in a scratch repository, and builds a project elsewhere against it. */
class InstalledArtifactIT {
  private static final String VERSION = System.getProperty("gmp.version");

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

  private static final String POM =
      """
      <project>
        <modelVersion>4.0.0</modelVersion>
        <groupId>example</groupId><artifactId>app</artifactId><version>1</version>
        <properties><maven.compiler.release>17</maven.compiler.release></properties>
        <dependencies><dependency>
          <groupId>gmp</groupId><artifactId>gmp-api</artifactId><version>%s</version>
        </dependency></dependencies>
      </project>
      """;

  private static final String APP =
      """
      public class App {
        public static void main(String[] args) {
          var answers = new gmp.Chan<Integer>(0);
          gmp.Gmp.go(() -> answers.send(6 * 7));
          System.out.println("answer=" + answers.receive());
        }
      }
      """;

  @TempDir Path scratch;

  @Test
  void aProjectCompilesAgainstItAndRuns() throws IOException {
    Path near = Path.of(System.getProperty("localRepository"));
    Files.writeString(scratch.resolve("settings.xml"), SETTINGS.formatted(near.toUri()));
    Path checkout = Path.of("..").toAbsolutePath().normalize();
    install(checkout.resolve("pom.xml"), checkout.resolve("pom.xml"));
    install(Fork.locationOf(Gmp.class), checkout.resolve("api/pom.xml"));

    Files.writeString(scratch.resolve("pom.xml"), POM.formatted(VERSION));
    Path sources = Files.createDirectories(scratch.resolve("src/main/java"));
    Files.writeString(sources.resolve("App.java"), APP);
    maven("org.apache.maven.plugins:maven-compiler-plugin:3.14.1:compile");

    Path classes = scratch.resolve("target/classes");
    Outcome outcome = Fork.withAgent("").classPath(classes).args("App").run().assertSuccess();
    assertEquals(42, outcome.number("answer"));
    assertTrue(outcome.stats().get("goroutinesCreated") >= 2);

    Path jar = scratch.resolve("repository/gmp/gmp-api/%1$s/gmp-api-%1$s.jar".formatted(VERSION));
    assertEquals(42, Fork.java().classPath(classes, jar).args("App").run().number("answer"));
  }

  private void install(Path file, Path pom) {
    maven(
        "org.apache.maven.plugins:maven-install-plugin:3.1.4:install-file",
        "-Dfile=" + file,
        "-DpomFile=" + pom);
  }

  private void maven(String... arguments) {
    Fork maven =
        Fork.program(Path.of(System.getProperty("maven.home"), "bin", "mvn"))
            .directory(scratch)
            .env("MAVEN_OPTS", "-XX:TieredStopAtLevel=1")
            .timeout(Duration.ofMinutes(3))
            .args("-B", "-q", "-s", "settings.xml")
            .args("-Dmaven.repo.local=" + scratch.resolve("repository"));
    Path own = Path.of(System.getProperty("user.home"), ".m2", "settings.xml");
    if (Files.exists(own)) {
      maven.args("-gs", own.toString());
    }
    maven.args(arguments).run().assertSuccess();
  }
}
