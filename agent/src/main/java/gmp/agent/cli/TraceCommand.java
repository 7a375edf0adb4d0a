package gmp.agent.cli;

import gmp.agent.base.Log;
import gmp.agent.viewer.BadTrace;
import gmp.agent.viewer.Viewer;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** {@code trace FILE}. */
final class TraceCommand {
  private static final String USAGE = "trace FILE [--html OUT [--from SECONDS]] [--json OUT]";
  private static final List<String> FLAGS = List.of("--html", "--json", "--from");

  private final Map<String, String> flags = new HashMap<>();
  private final Path file;

  private TraceCommand(List<String> args) throws Failure {
    List<String> files = new ArrayList<>();
    for (Deque<String> rest = new ArrayDeque<>(args); !rest.isEmpty(); ) {
      String[] word = rest.remove().split("=", 2);
      if (!word[0].startsWith("-")) {
        files.add(String.join("=", word));
      } else if (!FLAGS.contains(word[0])) {
        throw Failure.usage("there is no flag " + word[0], USAGE);
      } else if (word.length == 1 && (rest.isEmpty() || rest.element().startsWith("--"))) {
        throw Failure.usage(word[0] + " needs a value", USAGE);
      } else {
        flags.put(word[0], word.length == 2 ? word[1] : rest.remove());
      }
    }
    if (files.size() != 1) {
      throw Failure.usage("expected one trace file", USAGE);
    }
    file = Path.of(files.get(0));
  }

  static void run(List<String> args) throws Failure {
    try {
      new TraceCommand(args).run();
    } catch (InvalidPathException e) {
      throw badName(e);
    } catch (OutOfMemoryError e) {
      throw new Failure("this trace needs a larger heap, such as java -Xmx8g -jar gmp.jar");
    }
  }

  private void run() throws Failure {
    long from = fromNanos();
    List<Path> taken = new ArrayList<>(List.of(file));
    Viewer viewer;
    try {
      viewer = new Viewer(file);
    } catch (IOException e) {
      throw failure(e, "cannot read " + file);
    }
    Viewer.Outcome outcome;
    try (Writer page = open("--html", taken);
        Writer events = open("--json", taken)) {
      if (page != null) {
        viewer.addPage(page, from);
      }
      if (events != null) {
        viewer.addTraceEvents(events);
      }
      outcome = viewer.run();
    } catch (IOException e) {
      throw failure(e, "cannot finish writing");
    }
    if (flags.isEmpty()) {
      System.out.print(outcome.summary());
    } else {
      outcome.caveats().forEach(Log::warn);
    }
  }

  private long fromNanos() throws Failure {
    String seconds = flags.get("--from");
    if (seconds == null) {
      return 0;
    }
    if (!flags.containsKey("--html") || !seconds.matches("[0-9]+(\\.[0-9]+)?s?")) {
      throw Failure.usage("--from takes a number of seconds, and goes with --html", USAGE);
    }
    return (long) (Double.parseDouble(seconds.replace("s", "")) * 1e9);
  }

  private @Nullable Writer open(String flag, List<Path> taken) throws Failure {
    String name = flags.get(flag);
    if (name == null) {
      return null;
    }
    Path out = Path.of(name);
    try {
      for (Path other : taken) {
        if (Files.isRegularFile(out) && Files.isSameFile(out, other)) {
          throw Failure.usage(flag + " would overwrite " + other, USAGE);
        }
      }
      taken.add(out);
      return Files.newBufferedWriter(out);
    } catch (IOException e) {
      throw failure(e, "cannot write " + out);
    }
  }

  private Failure failure(IOException e, String doing) {
    return e instanceof BadTrace ? new Failure(file + " " + e.getMessage()) : failure(doing, e);
  }

  static Failure badName(InvalidPathException e) {
    return new Failure("'" + e.getInput() + "' is not a file name: " + e.getReason());
  }

  static Failure failure(String doing, IOException e) {
    String why = e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
    return new Failure(
        doing + ": " + (e instanceof NoSuchFileException ? "no such file or directory" : why));
  }
}
