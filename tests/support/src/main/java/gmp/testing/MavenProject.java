package gmp.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** A Maven project outside the checkout, with a local repository of its own. */
public final class MavenProject {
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

  private final Path folder;

  /** The project is in {@code folder}, and has gmp's parent POM installed. */
  public MavenProject(Path folder, Path checkout) throws IOException {
    this.folder = folder;
    Path near = Path.of(System.getProperty("localRepository"));
    Files.writeString(folder.resolve("settings.xml"), SETTINGS.formatted(near.toUri()));
    install(checkout.resolve("pom.xml"), checkout.resolve("pom.xml"));
  }

  /** The project's local repository. */
  public Path repository() {
    return folder.resolve("repository");
  }

  /** Puts an artifact in the project's repository. */
  public void install(Path file, Path pom) {
    String goal = "org.apache.maven.plugins:maven-install-plugin:3.1.4:install-file";
    maven(goal, "-Dfile=" + file, "-DpomFile=" + pom).assertSuccess();
  }

  /** Runs Maven in the project, on the JDK of {@link Jdk#forTests}. */
  public Outcome maven(String... arguments) {
    Fork maven =
        Fork.program(Path.of(System.getProperty("maven.home"), "bin", "mvn"))
            .directory(folder)
            .env("JAVA_HOME", Jdk.forTests().home().toString())
            .env("MAVEN_OPTS", "-XX:TieredStopAtLevel=1")
            .timeout(Duration.ofMinutes(5))
            .args("-B", "-q", "-s", "settings.xml")
            .args("-Dgmp.version=" + System.getProperty("gmp.version"))
            .args("-Dmaven.repo.local=" + repository());
    Path own = Path.of(System.getProperty("user.home"), ".m2", "settings.xml");
    if (Files.exists(own)) {
      maven.args("-gs", own.toString());
    }
    return maven.args(arguments).run();
  }
}
