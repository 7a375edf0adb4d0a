package gmp.compatibility;

import gmp.testing.Fork;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;

/** Forks JVMs that have every product on their class path and a new working folder. */
final class Suite {
  /** With one P and no retake, a program's busy threads take turns only if they were rewritten. */
  static final String CHECKS_ONLY = "procs=1,async=off";

  private Suite() {}

  static Fork java(Path parent, Path... firstOnClassPath) {
    Path[] classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(Path::of)
            .toArray(Path[]::new);
    try {
      return Fork.java()
          .jvm("--enable-native-access=ALL-UNNAMED")
          .classPath(firstOnClassPath)
          .classPath(classPath)
          .directory(Files.createTempDirectory(parent, "run"))
          .timeout(Duration.ofMinutes(3));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
