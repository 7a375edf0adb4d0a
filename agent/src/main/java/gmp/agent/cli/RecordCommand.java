package gmp.agent.cli;

import gmp.agent.base.Log;
import gmp.agent.diagnostics.inspect.Words;
import gmp.agent.diagnostics.trace.RecordCall;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** {@code record PID}. The file is this process's to write, and opens however early it is cut. */
final class RecordCommand {
  private static final String USAGE = "record PID [--seconds N] --out FILE";

  private RecordCommand() {}

  static void run(List<String> args) throws Failure {
    Arguments arguments = new Arguments(USAGE, args);
    long pid = arguments.pid();
    String name = arguments.value("--out");
    if (name == null || name.isEmpty()) {
      throw arguments.misuse("--out must name the file to write");
    }
    long nanos = arguments.nanos(0);
    if (arguments.has("--seconds") && nanos == 0) {
      throw arguments.misuse("--seconds takes more than 0");
    }
    Path file = writable(name);
    String[] length = nanos == 0 ? new String[0] : new String[] {Long.toString(nanos)};
    try (Reply reply = new Target(pid).call(RecordCall.NAME, length)) {
      // A JVM that refuses has done so by now, and an earlier trace of this name is left whole.
      byte[] first = reply.next();
      long bytes = 0;
      try (OutputStream out = Files.newOutputStream(file)) {
        if (nanos > 0) {
          System.out.printf("Recording process %d for %s%n", pid, Words.duration(nanos));
        }
        for (byte[] part = first; part != null; part = next(reply, file)) {
          out.write(part);
          bytes += part.length;
        }
      }
      System.out.printf(
          Locale.ROOT,
          "Wrote %,d bytes. For the findings: java -jar gmp.jar trace %s%n",
          bytes,
          Log.oneLine(name));
    } catch (IOException e) {
      throw TraceCommand.failure("cannot write " + file, e);
    }
  }

  private static byte @Nullable [] next(Reply reply, Path file) throws Failure {
    try {
      return reply.next();
    } catch (Failure failure) {
      throw new Failure(failure.getMessage() + "; " + file + " has the trace until then");
    }
  }

  /** Finds the usual mistakes before the JVM is disturbed. */
  private static Path writable(String name) throws Failure {
    Path file;
    try {
      file = Path.of(name);
    } catch (InvalidPathException e) {
      throw TraceCommand.badName(e);
    }
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || Files.isDirectory(file)) {
      throw new Failure("cannot write " + file + ": it is a directory");
    } else if (!Files.isDirectory(folder)) {
      throw new Failure("cannot write " + file + ": no such directory");
    } else if (!Files.isWritable(Files.exists(file) ? file : folder)) {
      throw new Failure("cannot write " + file + ": permission denied");
    }
    return file;
  }
}
