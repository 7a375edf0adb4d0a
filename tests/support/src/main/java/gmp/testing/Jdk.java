package gmp.testing;

import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** An installed JDK and its feature version, such as 25. */
public record Jdk(Path home, int feature) {
  private static @Nullable Jdk forTests;

  /** The JDK that {@code -Dgmp.test.jdk} names, else an installed JDK 25. */
  public static synchronized Jdk forTests() {
    if (forTests == null) {
      forTests = JdkFinder.onThisMachine().find(System.getProperty("gmp.test.jdk", ""));
    }
    return forTests;
  }

  /** The JDK in {@code home}; empty for a folder that holds none, or only a runtime. */
  static Optional<Jdk> in(Path home) {
    if (!Files.isExecutable(tool(home, "javac"))) {
      return Optional.empty();
    }
    Properties release = new Properties();
    try (Reader reader = Files.newBufferedReader(home.resolve("release"))) {
      release.load(reader);
      String version = release.getProperty("JAVA_VERSION", "").replace("\"", "");
      return Optional.of(new Jdk(home, Runtime.Version.parse(version).feature()));
    } catch (IOException | IllegalArgumentException notAModernJdk) {
      return Optional.empty();
    }
  }

  /** The path of a program in this JDK, such as {@code jcmd}. */
  public Path tool(String name) {
    return tool(home, name);
  }

  private static Path tool(Path home, String name) {
    boolean windows = System.getProperty("os.name", "").startsWith("Windows");
    return home.resolve("bin").resolve(windows ? name + ".exe" : name);
  }

  /**
   * Compiles sources at this JDK's own language level.
   *
   * @param sources each file's text by its relative path, such as {@code app/Main.java}
   * @return the folder of classes, inside {@code folder}
   */
  public Path compile(Path folder, Map<String, String> sources, String... javacOptions) {
    Path classes = folder.resolve("classes");
    List<String> arguments = new ArrayList<>(List.of(javacOptions));
    arguments.addAll(List.of("-J-XX:TieredStopAtLevel=1", "-proc:none", "-d", classes.toString()));
    try {
      for (Map.Entry<String, String> source : sources.entrySet()) {
        Path file = folder.resolve("src").resolve(source.getKey());
        Files.createDirectories(file.getParent());
        arguments.add(Files.writeString(file, source.getValue()).toString());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Fork.program(tool("javac")).args(arguments.toArray(String[]::new)).run().assertSuccess();
    return classes;
  }
}
