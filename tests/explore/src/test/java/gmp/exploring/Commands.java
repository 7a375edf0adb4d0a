package gmp.exploring;

import gmp.exploring.programs.Scenario;
import gmp.testing.Fork;
import gmp.testing.Outcome;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.zip.ZipFile;

/** The command lines that the tests run. */
final class Commands {
  private static final Duration TIMEOUT = Duration.ofMinutes(5);

  private Commands() {}

  /** {@code java -jar gmp.jar explore OPTIONS --}, to which the caller adds. */
  static Fork explore(String... options) {
    return Fork.java()
        .timeout(TIMEOUT)
        .args("-jar", Fork.agentJar().toString(), "explore")
        .args(options)
        .args("--");
  }

  /** The arguments for {@code java} that run one of the programs. */
  static String[] scenario(String name, String twin) {
    return new String[] {
      "-cp", Fork.locationOf(Scenario.class).toString(), Scenario.class.getName(), name, twin
    };
  }

  /** The last word of the output. */
  static String token(Outcome outcome) {
    String out = outcome.out().strip();
    return out.substring(out.lastIndexOf(" --replay ") + " --replay ".length());
  }

  /** Runs {@link Suite} in a JVM that is set up as the command would set it up. */
  static Outcome suite(Path scratch, int schedules, List<String> programs, String... jvmOptions)
      throws IOException {
    Path explorer = scratch.resolve("explorer.jar");
    Path byteBuddy = scratch.resolve("byte-buddy.jar");
    try (ZipFile jar = new ZipFile(Fork.agentJar().toFile())) {
      Files.copy(jar.getInputStream(jar.getEntry("gmp/explore/explorer.jar")), explorer);
      Files.copy(jar.getInputStream(jar.getEntry("gmp/shaded/bytebuddy/classes.jar")), byteBuddy);
    }
    String suite = Suite.class.getName().replace('.', '/') + ".class";
    Files.createDirectories(scratch.resolve(suite).getParent());
    Files.copy(Fork.locationOf(Suite.class).resolve(suite), scratch.resolve(suite));
    String boot = explorer + File.pathSeparator + byteBuddy + File.pathSeparator + scratch;
    return Fork.java()
        .timeout(TIMEOUT)
        .jvm("-Xbootclasspath/a:" + boot, "-javaagent:" + explorer + "=" + scratch)
        .jvm("-XX:ActiveProcessorCount=4", "-ea")
        .jvm(jvmOptions)
        .classPathOf(Scenario.class)
        .args(Suite.class.getName(), Integer.toString(schedules))
        .args(programs.toArray(String[]::new))
        .run()
        .assertSuccess();
  }
}
