package gmp.testing;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;

/** What a child process left behind. Its string form suits a failure message. */
public record Outcome(List<String> command, int status, String out, String err, String statsJson) {
  private static final int SHOWN_CHARACTERS = 30_000;

  @CanIgnoreReturnValue
  public Outcome assertSuccess() {
    return assertStatus(0);
  }

  @CanIgnoreReturnValue
  public Outcome assertStatus(int expected) {
    if (status != expected) {
      throw new AssertionError("expected status " + expected + "\n" + this);
    }
    return this;
  }

  /** The counters of a JVM started by {@link Fork#agent}. */
  public Stats stats() {
    if (statsJson.isBlank()) {
      throw new AssertionError("the agent wrote no stats\n" + this);
    }
    return Stats.parse(statsJson);
  }

  /** The rest of the first line of standard output that reads {@code name=...}. */
  public String value(String name) {
    return out.lines()
        .filter(line -> line.startsWith(name + "="))
        .map(line -> line.substring(name.length() + 1))
        .findFirst()
        .orElseThrow(() -> new AssertionError("no line gives " + name + "\n" + this));
  }

  public long number(String name) {
    return Long.parseLong(value(name));
  }

  @Override
  public String toString() {
    return "$ %s\nstatus %d\n--- stdout\n%s--- stderr\n%s--- stats\n%s"
        .formatted(String.join(" ", command), status, tail(out), tail(err), statsJson);
  }

  private static String tail(String text) {
    int excess = text.length() - SHOWN_CHARACTERS;
    return excess > 0 ? "[...]" + text.substring(excess) : text;
  }
}
