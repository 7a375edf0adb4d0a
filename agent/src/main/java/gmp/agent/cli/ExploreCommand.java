package gmp.agent.cli;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/**
 * Unpacks the explorer, which is a jar within this one, and hands it the {@code explore} command.
 */
final class ExploreCommand {
  private static final String EXPLORER = "/gmp/explore/explorer.jar";
  private static final String BYTE_BUDDY = "/gmp/shaded/bytebuddy/classes.jar";
  private static final int TROUBLE = 2;

  private ExploreCommand() {}

  /** Returns the exit status. */
  static int run(List<String> args) {
    try {
      Path folder = Files.createTempDirectory("gmp-explore");
      Runtime.getRuntime().addShutdownHook(new Thread(() -> delete(folder.toFile())));
      Path explorer = unpack(EXPLORER, folder.resolve("explorer.jar"));
      Path byteBuddy = unpack(BYTE_BUDDY, folder.resolve("byte-buddy.jar"));
      try (URLClassLoader loader = new URLClassLoader(new URL[] {explorer.toUri().toURL()})) {
        return (int)
            loader
                .loadClass("gmp.explore.launch.Launcher")
                .getMethod("run", Path.class, Path.class, List.class)
                .invoke(null, explorer, byteBuddy, args);
      }
    } catch (IOException | ReflectiveOperationException e) {
      System.err.println(
          "gmp: cannot start the explorer: " + Objects.requireNonNullElse(e.getCause(), e));
      return TROUBLE;
    }
  }

  private static Path unpack(String resource, Path file) throws IOException {
    try (InputStream in = ExploreCommand.class.getResourceAsStream(resource)) {
      Files.copy(Objects.requireNonNull(in, resource), file);
      return file;
    }
  }

  private static void delete(File folder) {
    for (File file : Objects.requireNonNullElse(folder.listFiles(), new File[0])) {
      file.delete();
    }
    folder.delete();
  }
}
