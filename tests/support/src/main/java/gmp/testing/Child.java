package gmp.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A running child process. Closing it kills whatever is left of its process tree. */
public final class Child implements AutoCloseable {
  // Files, not pipes: the child never blocks on its output, and no thread has to drain it.
  private final Path out = temporaryFile(".out");
  private final Path err = temporaryFile(".err");
  private final List<String> command;
  private final Duration timeout;
  private final long deadline;
  private final @Nullable Path statsFile;
  private final Process process;

  Child(ProcessBuilder builder, Duration timeout, @Nullable Path statsFile) throws IOException {
    this.command = List.copyOf(builder.command());
    this.timeout = timeout;
    this.deadline = System.nanoTime() + timeout.toNanos();
    this.statsFile = statsFile;
    this.process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
  }

  public long pid() {
    return process.pid();
  }

  /** Writes a line to the child's standard input. */
  public void send(String line) {
    try {
      process.getOutputStream().write((line + "\n").getBytes(UTF_8));
      process.getOutputStream().flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Sends SIGTERM. */
  public void terminate() {
    process.toHandle().destroy();
  }

  /** Waits for a line of standard output that starts with {@code prefix}, and gives its rest. */
  @CanIgnoreReturnValue
  public String awaitLine(String prefix) {
    while (true) {
      boolean ended = waitFor(process, 10, MILLISECONDS);
      String text = read(out);
      String wholeLines = text.substring(0, text.lastIndexOf('\n') + 1);
      Optional<String> line = wholeLines.lines().filter(l -> l.startsWith(prefix)).findFirst();
      if (line.isPresent()) {
        return line.get().substring(prefix.length());
      }
      if (ended) {
        throw new AssertionError("ended without printing '" + prefix + "'\n" + outcome());
      }
      if (System.nanoTime() - deadline > 0) {
        throw timedOut();
      }
    }
  }

  /** Closes the child's standard input and waits for it to end. */
  public Outcome await() {
    try {
      process.getOutputStream().close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (!waitFor(process, deadline - System.nanoTime(), NANOSECONDS)) {
      throw timedOut();
    }
    return outcome();
  }

  @Override
  public void close() {
    kill();
    out.toFile().delete();
    err.toFile().delete();
  }

  private Outcome outcome() {
    String stats = statsFile == null ? "" : read(statsFile);
    return new Outcome(command, process.exitValue(), read(out), read(err), stats);
  }

  private AssertionError timedOut() {
    String dump = threadDump();
    kill();
    return new AssertionError(
        "still running after " + timeout.toSeconds() + " s\n" + outcome() + "\n" + dump);
  }

  /** The OS threads, then every thread: only the second dump shows Gs that are not running. */
  private String threadDump() {
    if (!Path.of(command.get(0)).endsWith(Jdk.forTests().tool("java").getFileName())) {
      return "";
    }
    String dump = "--- OS threads\n" + jcmd("Thread.print");
    if (Jdk.forTests().feature() < 21) {
      return dump;
    }
    Path all = temporaryFile(".threads");
    return dump + jcmd("Thread.dump_to_file", "-overwrite", all.toString()) + read(all);
  }

  private String jcmd(String... request) {
    Path answer = temporaryFile(".jcmd");
    ProcessBuilder builder =
        new ProcessBuilder(Jdk.forTests().tool("jcmd").toString(), Long.toString(pid()));
    builder.command().addAll(List.of(request));
    try {
      Process jcmd = builder.redirectErrorStream(true).redirectOutput(answer.toFile()).start();
      waitFor(jcmd, 10, SECONDS);
      jcmd.destroyForcibly();
      return read(answer);
    } catch (IOException e) {
      return "no thread dump: " + e + "\n";
    }
  }

  private void kill() {
    if (process.isAlive()) {
      List<ProcessHandle> descendants = process.descendants().toList();
      process.destroyForcibly();
      descendants.forEach(ProcessHandle::destroyForcibly);
      process.onExit().join();
    }
  }

  private static boolean waitFor(Process process, long time, TimeUnit unit) {
    try {
      return process.waitFor(time, unit);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError("interrupted while waiting for a child process", e);
    }
  }

  private static String read(Path file) {
    try {
      return Files.exists(file) ? new String(Files.readAllBytes(file), UTF_8) : "";
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Path temporaryFile(String suffix) {
    try {
      Path file = Files.createTempFile("gmp-test-", suffix);
      file.toFile().deleteOnExit();
      return file;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
