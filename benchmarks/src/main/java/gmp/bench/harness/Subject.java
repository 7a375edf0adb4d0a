package gmp.bench.harness;

/** One way to run a workload. Only gmp and its variants have agent options. */
record Subject(String name, Kind kind, String agentOptions) {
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

  /** Reads a kind's label, or {@code gmp:OPTIONS} for a variant of gmp. */
  static Subject parse(String name) {
    if (name.startsWith("gmp:")) {
      return new Subject(name, Kind.GMP, name.substring("gmp:".length()));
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
    return kind == Kind.GMP ? new Subject(name, kind, common + "," + agentOptions) : this;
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
