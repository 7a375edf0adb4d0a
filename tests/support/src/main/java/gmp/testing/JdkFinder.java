package gmp.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Looks for a JDK 25: in the environment, then in install folders, then in Maven's toolchains. */
final class JdkFinder {
  private static final int WANTED = 25;
  private static final Pattern HOME_VARIABLE = Pattern.compile("(JAVA|JDK)\\w*HOME\\w*|JDK_?\\d+");
  private static final Pattern TOOLCHAIN_HOME = Pattern.compile("<jdkHome>([^<]+)</jdkHome>");

  private final Map<String, String> environment;
  private final List<Path> installFolders;
  private final Path toolchains;

  JdkFinder(Map<String, String> environment, List<Path> installFolders, Path toolchains) {
    this.environment = new TreeMap<>(environment);
    this.installFolders = installFolders;
    this.toolchains = toolchains;
  }

  static JdkFinder onThisMachine() {
    Path user = Path.of(System.getProperty("user.home"));
    return new JdkFinder(
        System.getenv(),
        List.of(
            Path.of(System.getProperty("java.home")).resolve(".."),
            Path.of("/usr/lib/jvm"),
            Path.of("/usr/java"),
            Path.of("/opt"),
            Path.of("/opt/java"),
            Path.of("/Library/Java/JavaVirtualMachines"),
            Path.of("C:/Program Files/Java"),
            Path.of("C:/Program Files/Eclipse Adoptium"),
            user.resolve("Library/Java/JavaVirtualMachines"),
            user.resolve(".sdkman/candidates/java"),
            user.resolve(".asdf/installs/java"),
            user.resolve(".gradle/jdks"),
            user.resolve(".jdks")),
        user.resolve(".m2/toolchains.xml"));
  }

  /** The JDK in {@code chosenHome}, of any version; if that is blank, the first JDK 25 found. */
  Jdk find(String chosenHome) {
    if (!chosenHome.isBlank()) {
      return Jdk.in(Path.of(chosenHome))
          .orElseThrow(
              () -> new IllegalStateException("-Dgmp.test.jdk=" + chosenHome + " holds no JDK"));
    }
    return Stream.of(fromEnvironment(), fromInstallFolders(), fromToolchains())
        .flatMap(homes -> homes)
        .flatMap(home -> Stream.of(home, home.resolve("Contents/Home")))
        .flatMap(home -> Jdk.in(home).stream())
        .filter(jdk -> jdk.feature() == WANTED)
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "The agent's tests need a JDK 25 and found none. Install one, then pass"
                        + " -Dgmp.test.jdk=HOME to Maven, set JAVA25_HOME, or list it in "
                        + toolchains));
  }

  private Stream<Path> fromEnvironment() {
    return environment.entrySet().stream()
        .filter(variable -> HOME_VARIABLE.matcher(variable.getKey()).matches())
        .flatMap(variable -> asPath(variable.getValue()));
  }

  private Stream<Path> fromInstallFolders() {
    return installFolders.stream().flatMap(folder -> children(folder).stream());
  }

  private Stream<Path> fromToolchains() {
    try {
      return TOOLCHAIN_HOME
          .matcher(Files.readString(toolchains))
          .results()
          .flatMap(match -> asPath(match.group(1)));
    } catch (IOException noToolchains) {
      return Stream.empty();
    }
  }

  private static List<Path> children(Path folder) {
    try (Stream<Path> children = Files.list(folder)) {
      return children.map(Path::normalize).sorted().toList();
    } catch (IOException noSuchFolder) {
      return List.of();
    }
  }

  private static Stream<Path> asPath(String text) {
    try {
      return Stream.of(Path.of(text.strip()));
    } catch (InvalidPathException notAPath) {
      return Stream.empty();
    }
  }
}
