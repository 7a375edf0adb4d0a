package gmp.bench.harness;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;

/** A process of a trial. Its command and output are appended to the trial's {@code output.log}. */
final class Child implements AutoCloseable {
  private final Process process;
  private final BufferedReader output;
  private final Writer log;
  private final List<String> lines = new ArrayList<>();
  private final Map<String, Double> results = new HashMap<>();

  Child(Trial trial, List<String> command, Map<String, String> environment) throws IOException {
    log =
        Files.newBufferedWriter(
            trial.folder().resolve("output.log"),
            StandardOpenOption.CREATE,
            StandardOpenOption.APPEND);
    log.append("$ ").append(String.join(" ", command)).append('\n').flush();
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(trial.folder().toFile()).redirectErrorStream(true);
    builder.environment().putAll(environment);
    process = builder.start();
    output = process.inputReader();
  }

  /** Reads to the end of the output, and returns it if the process succeeded. */
  String finish() throws IOException, InterruptedException {
    drain();
    if (process.waitFor() != 0) {
      throw new IOException("exit status " + process.exitValue());
    }
    return String.join("\n", lines);
  }

  /** The figures printed so far, as lines of the form {@code result KEY VALUE}. */
  Map<String, Double> results() {
    return results;
  }

  double awaitResult(String key) throws IOException {
    Double value;
    while ((value = results.get(key)) == null) {
      if (!readLine()) {
        throw new IOException("the process ended without reporting its " + key);
      }
    }
    return value;
  }

  void drain() throws IOException {
    while (readLine()) {}
  }

  /** Keeps logging a server's output, which would otherwise fill the pipe and stop it. */
  Future<?> drainInBackground() {
    FutureTask<?> logging =
        new FutureTask<>(
            () -> {
              drain();
              return null;
            });
    new Thread(logging).start();
    return logging;
  }

  void closeInput() throws IOException {
    process.getOutputStream().close();
  }

  /** Kills this process if the other ends, as clients could wait for their server for ever. */
  void endWith(Child other) {
    var unused = other.process.onExit().thenRun(process.toHandle()::destroyForcibly);
  }

  void checkAlive() throws IOException {
    if (!process.isAlive()) {
      throw new IOException("the process ended early with status " + process.exitValue());
    }
  }

  /** Asks the process to end, so that agents and profilers can write their files. */
  void terminate() throws IOException {
    checkAlive();
    process.toHandle().destroy(); // Process.destroy would close the output too.
  }

  void terminateAndWait() {
    process.toHandle().destroy();
    process.onExit().join();
  }

  Duration cpuTime() throws IOException {
    return process.info().totalCpuDuration().orElseThrow(() -> new IOException("no CPU time"));
  }

  /** A number in the process's status file. Empty where there is no {@code /proc}. */
  OptionalLong status(String field) throws IOException {
    if (!Files.exists(proc("status"))) {
      return OptionalLong.empty();
    }
    return Files.readAllLines(proc("status")).stream()
        .filter(line -> line.startsWith(field + ":"))
        .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
        .findFirst();
  }

  /** Empty where there is no {@code /proc}. */
  OptionalDouble openDescriptors() throws IOException {
    if (!Files.exists(proc("fd"))) {
      return OptionalDouble.empty();
    }
    try (Stream<Path> descriptors = Files.list(proc("fd"))) {
      return OptionalDouble.of((double) descriptors.count());
    }
  }

  Path proc(String name) {
    return Path.of("/proc", Long.toString(process.pid()), name);
  }

  private boolean readLine() throws IOException {
    String line = output.readLine();
    if (line == null) {
      return false;
    }
    lines.add(line);
    log.append(line).append('\n').flush();
    String[] words = line.split(" ", -1);
    if (words.length == 3 && words[0].equals("result")) {
      results.put(words[1], Double.valueOf(words[2]));
    }
    return true;
  }

  @Override
  public void close() throws IOException {
    process.destroyForcibly().onExit().join();
    log.close();
  }
}
