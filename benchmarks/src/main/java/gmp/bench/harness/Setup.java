package gmp.bench.harness;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** What all the trials of a session share. {@code root} is the top of the checkout. */
record Setup(
    Path root,
    Path output,
    Duration warmUp,
    Duration measure,
    double scale,
    List<String> jvmFlags) {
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

  Path applicationJar(String module) {
    return root.resolve("benchmarks/apps").resolve(module).resolve("target/app.jar");
  }

  Path goTwins() {
    return root.resolve("benchmarks/target/twins");
  }
}
