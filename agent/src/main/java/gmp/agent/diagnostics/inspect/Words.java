package gmp.agent.diagnostics.inspect;

import gmp.agent.base.Log;
import java.util.regex.Pattern;

/** Names and durations as reports print them. */
public final class Words {
  private static final String[] UNITS = {" ns", " us", " ms", " s"};

  /** A shorter word, such as {@code db1}, is more likely a name and a number. */
  private static final int SHORTEST_HEX = 4;

  /** Now and then a part of one has no digit, and would pass for a word. */
  private static final Pattern UUID =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

  private Words() {}

  /** Text from the program, made unable to break a line or to steer a terminal. */
  public static String plain(String text) {
    return Log.oneLine(text);
  }

  /** As {@link #plain}, between quotes that it cannot close. */
  public static String quoted(String text) {
    return '"' + plain(text.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
  }

  /** A thread's name with {@code #} for each number in it, so that its fellows have the same. */
  public static String pattern(String threadName) {
    String name = UUID.matcher(threadName).replaceAll("#");
    StringBuilder out = new StringBuilder(name.length());
    for (int i = 0, end; i < name.length(); i = end) {
      boolean hasDigit = false;
      boolean isHex = true;
      for (end = i; end < name.length() && Character.isLetterOrDigit(name.charAt(end)); end++) {
        hasDigit |= Character.isDigit(name.charAt(end));
        isHex &= Character.digit(name.charAt(end), 16) >= 0;
      }
      if (end == i) {
        out.append(name.charAt(end++));
      } else if (hasDigit && isHex && end - i >= SHORTEST_HEX) {
        out.append('#');
      } else {
        appendWithoutDigits(out, name, i, end);
      }
    }
    return out.toString();
  }

  private static void appendWithoutDigits(StringBuilder out, String name, int from, int to) {
    for (int i = from; i < to; i++) {
      if (!Character.isDigit(name.charAt(i))) {
        out.append(name.charAt(i));
      } else if (i == from || !Character.isDigit(name.charAt(i - 1))) {
        out.append('#');
      }
    }
  }

  /** A pattern of names in quotes, or a word for the threads that have no name. */
  public static String names(String pattern) {
    return pattern.isEmpty() ? "(unnamed)" : quoted(pattern);
  }

  /** Such as {@code 850 us} or {@code 12.3 s}, rounded down. */
  public static String duration(long nanos) {
    int unit = 0;
    long scale = 1;
    while (unit < UNITS.length - 1 && nanos / scale >= 1000) {
      unit++;
      scale *= 1000;
    }
    long whole = nanos / scale;
    return unit == 0 || whole >= 100
        ? whole + UNITS[unit]
        : whole + "." + nanos % scale * 10 / scale + UNITS[unit];
  }
}
