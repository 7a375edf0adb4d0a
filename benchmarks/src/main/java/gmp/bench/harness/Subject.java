package gmp.bench.harness;

import java.nio.file.Path;
import java.util.Optional;

/** One way to run a workload. Only gmp and its variants have agent options. */
record Subject(String name, Kind kind, String agentOptions) {
  static final String OTHER_JAR = "gmp@";

  enum Kind {
    PLATFORM("platform"),
    IDLE_AGENT("idle-agent"),
    VIRTUAL("virtual"),
    GMP("gmp"),
    GO("go");

    final String label;

    Kind(String label) {
      this.label = label;
    }
  }

  /**
   * Reads a kind's label, {@code gmp:OPTIONS} for a variant, or {@code gmp@JAR} for another build.
   */
  static Subject parse(String name) {
    if (name.startsWith("gmp:")) {
      return new Subject(name, Kind.GMP, name.substring("gmp:".length()));
    }
    if (name.startsWith(OTHER_JAR)) {
      return new Subject(name, Kind.GMP, "");
    }
    for (Kind kind : Kind.values()) {
      if (kind.label.equals(name)) {
        return new Subject(name, kind, "");
      }
    }
    throw new IllegalArgumentException(
        "no subject named '" + name + "': use platform, idle-agent, virtual, gmp or go");
  }

  /** Puts options before this subject's own. */
  Subject withCommonOptions(String common) {
    return kind == Kind.GMP ? new Subject(name, kind, joined(common, agentOptions)) : this;
  }

  /** A variant of this subject, under a name of its own. */
  Subject withOwnOptions(String options) {
    return new Subject(name + ":" + options, kind, joined(agentOptions, options));
  }

  private static String joined(String first, String second) {
    return first.isEmpty() || second.isEmpty() ? first + second : first + "," + second;
  }

  /** The agent's jar, if it is not the checkout's. */
  Optional<Path> otherJar() {
    return name.startsWith(OTHER_JAR)
        ? Optional.of(Path.of(name.substring(OTHER_JAR.length())).toAbsolutePath())
        : Optional.empty();
  }

  /** Whether every thread costs an OS thread, on the JDK that is running. */
  boolean usesOsThreads() {
    int jdk = Runtime.version().feature();
    return switch (kind) {
      case PLATFORM, IDLE_AGENT -> true;
      case VIRTUAL, GO -> false;
      case GMP ->
          jdk < 21 || jdk > 25 || agentOptions.matches("(?i).*(=\\s*threads|convert|keep).*");
    };
  }
}
