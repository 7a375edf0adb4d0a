package gmp.agent.cli;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The words after the name of a command that takes a PID. */
final class Arguments {
  private static final double MOST_SECONDS = 86_400;

  private final String usage;
  private final Map<String, String> flags = new HashMap<>();
  private final List<String> operands = new ArrayList<>();

  /**
   * The usage, such as {@code top PID [--once] [--seconds N]}, says which flags there are. One that
   * is followed there by a word in capitals takes a value.
   */
  Arguments(String usage, List<String> args) throws Failure {
    this.usage = usage;
    for (Deque<String> rest = new ArrayDeque<>(args); !rest.isEmpty(); ) {
      String word = rest.remove();
      String[] flag = word.split("=", 2);
      if (!word.startsWith("--")) {
        operands.add(word);
      } else if (usageHas(flag[0], " [A-Z]")) {
        if (flag.length == 1 && (rest.isEmpty() || rest.element().startsWith("--"))) {
          throw misuse(word + " needs a value");
        }
        flags.put(flag[0], flag.length == 2 ? flag[1] : rest.remove());
      } else if (usageHas(word, "]")) {
        flags.put(word, "");
      } else {
        throw misuse("there is no flag " + word);
      }
    }
  }

  private boolean usageHas(String flag, String patternAfter) {
    return Pattern.compile(Pattern.quote(flag) + patternAfter).matcher(usage).find();
  }

  /** The one operand, for a command that is about to attach to that process. */
  long pid() throws Failure {
    if (operands.size() != 1) {
      throw misuse("expected one PID");
    }
    if (!operands.get(0).matches("[0-9]{1,9}")) {
      throw misuse("'" + operands.get(0) + "' is not a process id");
    }
    if (ModuleLayer.boot().findModule("jdk.attach").isEmpty()) {
      String command = usage.substring(0, usage.indexOf(' '));
      throw new Failure(
          command + " needs the jdk.attach module, which this java lacks; use a JDK's");
    }
    return Long.parseLong(operands.get(0));
  }

  boolean has(String flag) {
    return flags.containsKey(flag);
  }

  @Nullable String value(String flag) {
    return flags.get(flag);
  }

  /** The value of {@code --seconds}, in nanoseconds. */
  long nanos(double defaultSeconds) throws Failure {
    String given = flags.get("--seconds");
    if (given != null && !given.matches("[0-9]{1,9}(\\.[0-9]+)?s?")) {
      throw misuse("--seconds takes a number, not '" + given + "'");
    }
    double seconds = given == null ? defaultSeconds : Double.parseDouble(given.replace("s", ""));
    if (seconds > MOST_SECONDS) {
      throw misuse("--seconds takes at most a day");
    }
    return (long) (seconds * 1e9);
  }

  Failure misuse(String problem) {
    return Failure.usage(problem, usage);
  }
}
