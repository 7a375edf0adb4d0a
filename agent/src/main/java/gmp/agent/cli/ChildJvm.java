package gmp.agent.cli;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.URISyntaxException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A JVM like this one, with the agent. */
final class ChildJvm {
  static final long PATIENCE_SECONDS = 60;

  /** Options that may bear on the engine. Others could take a port or a file from the program. */
  private static final List<String> KEPT_OPTIONS =
      List.of(
          "-XX:+",
          "-XX:-",
          "-Xint",
          "-Xshare",
          "--patch-module",
          "--upgrade-module-path",
          "--limit-modules");

  /** The JVM has listed the first three among its options already. */
  private static final List<String> DROPPED_VARIABLES =
      List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS", "GMP_OPTIONS");

  private ChildJvm() {}

  /** Runs one, and returns the lines of its stdout and stderr. One that hangs is killed. */
  static List<String> run(String agentOptions, String... arguments) throws Failure {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(keptOptions());
    try {
      File jar =
          new File(ChildJvm.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      command.addAll(List.of("-javaagent:" + jar + "=" + agentOptions, "-cp", jar.toString()));
      command.addAll(List.of(arguments));
      ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
      builder.environment().keySet().removeAll(DROPPED_VARIABLES);
      Process child = builder.start();
      // Unlike the process's own method, its handle's leaves the output open.
      var unused =
          child
              .onExit()
              .orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS)
              .whenComplete((ended, late) -> child.toHandle().destroyForcibly());
      byte[] output = child.getInputStream().readAllBytes();
      return new String(output, Charset.defaultCharset()).lines().toList();
    } catch (IOException | URISyntaxException e) {
      throw new Failure("cannot run " + command.get(0) + ": " + e.getMessage());
    }
  }

  private static List<String> keptOptions() {
    if (ModuleLayer.boot().findModule("java.management").isEmpty()) {
      return List.of();
    }
    return ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(option -> KEPT_OPTIONS.stream().anyMatch(option::startsWith))
        .toList();
  }
}
