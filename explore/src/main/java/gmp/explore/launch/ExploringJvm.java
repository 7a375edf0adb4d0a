package gmp.explore.launch;

import gmp.explore.launch.Result.Status;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** Starts {@code java JAVA-ARGUMENTS} with the explorer as its agent, and waits for its result. */
final class ExploringJvm {
  /** Pools take their sizes from this, so a token fits only if it is the same everywhere. */
  private static final int PROCESSORS = 4;

  private final Mailbox mailbox;
  private final List<String> command = new ArrayList<>();

  ExploringJvm(Path explorer, Path byteBuddy, List<String> javaArguments) {
    mailbox = new Mailbox(Objects.requireNonNull(explorer.getParent()));
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-Xbootclasspath/a:" + explorer + File.pathSeparator + byteBuddy);
    command.add("-javaagent:" + explorer + "=" + mailbox.folder());
    command.add("-XX:ActiveProcessorCount=" + PROCESSORS);
    // A failure's stack would otherwise vanish once the JIT has seen it often.
    command.add("-XX:-OmitStackTraceInFastThrow");
    command.add("-ea");
    command.addAll(javaArguments);
  }

  Result run(List<String> options) throws IOException, InterruptedException {
    mailbox.postRequest(options);
    ProcessBuilder builder = new ProcessBuilder(command);
    // The explorer is the only scheduler, even if the arguments name gmp's agent.
    builder.environment().put("GMP_OPTIONS", "enabled=off");
    // Its standard input stays open, and it ends if that closes.
    Process process = builder.redirectOutput(ProcessBuilder.Redirect.INHERIT).start();
    try {
      String complaint = relay(process.getErrorStream());
      int status = process.waitFor();
      Result result = mailbox.result();
      if (result != null) {
        return result;
      }
      String what = mailbox.hasStarted() ? "the program's JVM ended early" : "java ran no program";
      return Result.of(
          Status.UNCONTROLLED,
          what + (complaint.isEmpty() ? " (exit status " + status + ")" : ": " + complaint));
    } finally {
      process.destroyForcibly();
    }
  }

  /** Passes standard error on once the program has started. Returns its gist if it never does. */
  private String relay(InputStream errors) throws IOException {
    ByteArrayOutputStream held = new ByteArrayOutputStream();
    byte[] buffer = new byte[8192];
    for (int count; (count = errors.read(buffer)) >= 0; ) {
      held.write(buffer, 0, count);
      if (mailbox.hasStarted()) {
        held.writeTo(System.err);
        held.reset();
      }
    }
    if (mailbox.hasStarted()) {
      held.writeTo(System.err);
      return "";
    }
    return held.toString(Charset.defaultCharset())
        .lines()
        .filter(line -> !line.isBlank() && !line.startsWith("Picked up "))
        .limit(1)
        .collect(Collectors.joining());
  }
}
