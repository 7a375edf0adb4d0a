package gmp.agent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Console;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ProcessBuilder.Redirect;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Standard output, which may be a terminal. */
final class Terminal {
  record Size(int rows, int columns) {}

  private Terminal() {}

  /** Fails if the text cannot be written, as to a full disk. */
  static void print(String text) throws Failure {
    System.out.print(text);
    if (System.out.checkError()) {
      throw new Failure("cannot write to standard output");
    }
  }

  /** Null unless a terminal that knows the usual escapes is both the input and the output. */
  static @Nullable Size size() {
    if (!isInteractive() || System.getenv().getOrDefault("TERM", "dumb").equals("dumb")) {
      return null;
    }
    ProcessBuilder stty = new ProcessBuilder("stty", "size").redirectInput(Redirect.INHERIT);
    try (InputStream in = stty.start().getInputStream()) {
      Matcher size =
          Pattern.compile("([1-9]\\d{0,3}) ([1-9]\\d{0,3})\\s*")
              .matcher(new String(in.readAllBytes(), UTF_8));
      return size.matches()
          ? new Size(Integer.parseInt(size.group(1)), Integer.parseInt(size.group(2)))
          : null;
    } catch (IOException noStty) {
      return null;
    }
  }

  /** From JDK 22 to 24 there is a console even when the output goes to a file. */
  @SuppressWarnings("SystemConsoleNull")
  static boolean isInteractive() {
    Console console = System.console();
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException beforeJdk22) {
      return true;
    }
  }

  /**
   * Cuts text to a size. Empty lines part its sections, and the longest loses its last line first.
   * A line that is too wide loses the packages of the classes that it names, and then its end.
   */
  static List<String> fit(String text, Size size) {
    List<List<String>> sections = new ArrayList<>();
    for (String section : text.split("\n\n", -1)) {
      sections.add(new ArrayList<>(section.lines().toList()));
    }
    for (long excess = text.lines().count() - size.rows; excess > 0; excess--) {
      List<String> longest = Collections.max(sections, Comparator.comparingInt(List::size));
      if (!longest.isEmpty()) {
        longest.remove(longest.size() - 1);
      }
    }
    List<String> lines = new ArrayList<>();
    for (List<String> section : sections) {
      section.forEach(line -> lines.add(fit(line, size.columns)));
      lines.add("");
    }
    return lines.subList(0, Math.min(lines.size() - 1, size.rows));
  }

  private static String fit(String line, int columns) {
    String brief =
        line.length() > columns ? line.replaceAll("(?<= )([a-z]\\w*+\\.)++(?=[A-Z])", "") : line;
    if (brief.length() > columns) {
      // The file and the line say the most.
      brief = brief.replaceAll("(?<= )[\\w$.<>]++\\(([^() ]++)\\)", "$1");
    }
    int shown = Math.min(columns, brief.codePointCount(0, brief.length()));
    return brief.substring(0, brief.offsetByCodePoints(0, shown));
  }
}
