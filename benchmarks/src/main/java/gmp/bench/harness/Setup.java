package gmp.bench.harness;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** What all the trials of a session share. {@code root} is the top of the checkout. */
record Setup(Path root, Path output, Duration warmUp, Duration measure, List<String> jvmFlags) {
  Path java() {
    return Path.of(System.getProperty("java.home"), "bin", "java");
  }

  Path agentJar() {
    return root.resolve("agent/target/gmp.jar");
  }

  Path workloadJar() {
    return root.resolve("benchmarks/target/gmp-benchmarks.jar");
  }

  Path helloJar() {
    return root.resolve("benchmarks/target/gmp-benchmarks-hello.jar");
  }

  Path goTwins() {
    return root.resolve("benchmarks/target/twins");
  }

  /** After this long a trial counts as hung. */
  Duration timeLimit() {
    return warmUp.multipliedBy(10).plus(measure.multipliedBy(3)).plusSeconds(60);
  }
}
