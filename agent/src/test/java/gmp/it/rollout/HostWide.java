package gmp.it.rollout;

import gmp.testing.Fork;
import gmp.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Gives a child the agent as a whole host's JVMs get it. */
final class HostWide {
  private HostWide() {}

  static Fork with(String options, Fork fork, Path directory) {
    String flag = "\"-javaagent:" + Fork.agentJar() + "=" + options + "\"";
    return fork.env("JAVA_TOOL_OPTIONS", flag).directory(directory);
  }

  /** Standard error, without the JVM's own word about the variable. */
  static List<String> messages(Outcome outcome) {
    return outcome.err().lines().filter(line -> !line.startsWith("Picked up ")).toList();
  }

  static List<String> filesIn(Path directory) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }
}
