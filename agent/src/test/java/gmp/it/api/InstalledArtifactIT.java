package gmp.it.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.Gmp;
import gmp.testing.Fork;
import gmp.testing.MavenProject;
import gmp.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Installs the API in a scratch repository, and builds a project elsewhere against it. */
class InstalledArtifactIT {
  private static final String VERSION = System.getProperty("gmp.version");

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
    Path checkout = Path.of("..").toAbsolutePath().normalize();
    MavenProject project = new MavenProject(scratch, checkout);
    project.install(Fork.locationOf(Gmp.class), checkout.resolve("api/pom.xml"));

    Files.writeString(scratch.resolve("pom.xml"), POM.formatted(VERSION));
    Path sources = Files.createDirectories(scratch.resolve("src/main/java"));
    Files.writeString(sources.resolve("App.java"), APP);
    project.maven("org.apache.maven.plugins:maven-compiler-plugin:3.14.1:compile").assertSuccess();

    Path classes = scratch.resolve("target/classes");
    Outcome outcome = Fork.withAgent("").classPath(classes).args("App").run().assertSuccess();
    assertEquals(42, outcome.number("answer"));
    assertTrue(outcome.stats().get("goroutinesCreated") >= 2);

    Path jar = project.repository().resolve("gmp/gmp-api/%1$s/gmp-api-%1$s.jar".formatted(VERSION));
    assertEquals(42, Fork.java().classPath(classes, jar).args("App").run().number("answer"));
  }
}
