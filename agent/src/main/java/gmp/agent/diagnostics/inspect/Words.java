package gmp.agent.diagnostics.inspect;

import gmp.agent.base.Log;

/** Names and durations as reports print them. */
public final class Words {
  private static final String[] UNITS = {" ns", " us", " ms", " s"};

  private Words() {}

  /** Text from the program, made unable to break a line or to steer a terminal. */
  public static String plain(String text) {
    return Log.oneLine(text);
  }

  /** As {@link #plain}, between quotes that it cannot close. */
  public static String quoted(String text) {
    return '"' + plain(text.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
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
