package gmp.bench.harness;

import gmp.bench.harness.Subject.Kind;
import gmp.bench.workload.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One subject's turn at one workload. Its processes run in {@code folder}, and log there. */
record Trial(Setup setup, Subject subject, Path folder) {
  /** The JVM flags that make the subject what it is, then the user's. */
  List<String> jvmFlags(String moreAgentOptions) {
    List<String> flags = new ArrayList<>();
    switch (subject.kind()) {
      case VIRTUAL -> flags.add("-D" + Threads.VIRTUAL_PROPERTY + "=true");
      case IDLE_AGENT -> flags.add("-javaagent:" + setup.helloJar());
      case GMP -> {
        String options = subject.agentOptions() + "," + moreAgentOptions;
        flags.add("-javaagent:" + agentJar() + "=" + options.replaceAll("^,+|,+$", ""));
      }
      case PLATFORM, GO -> {}
    }
    flags.addAll(setup.jvmFlags());
    return flags.stream().map(flag -> flag.replace("{dir}", folder.toString())).toList();
  }

  Path agentJar() {
    return subject.otherJar().orElse(setup.agentJar());
  }

  /** The agent option that {@link #checkRanAsGs} relies on. */
  String statsOption() {
    return "stats=" + statsFile();
  }

  /** Guards against measuring a plain JVM under gmp's name. */
  void checkRanAsGs() throws IOException {
    if (subject.kind() == Kind.GMP && counter("goroutinesCreated") == 0) {
      throw new IOException("the agent ran no thread as a G");
    }
  }

  private long counter(String name) throws IOException {
    if (!Files.exists(statsFile())) {
      throw new IOException("the agent wrote no counters");
    }
    Matcher matcher =
        Pattern.compile("\"" + name + "\"\\s*:\\s*(\\d+)").matcher(Files.readString(statsFile()));
    return matcher.find() ? Long.parseLong(matcher.group(1)) : 0;
  }

  private Path statsFile() {
    return folder.resolve("stats.json");
  }
}
