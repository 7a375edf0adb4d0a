package gmp.agent.options;

import gmp.agent.options.Option.Kind;
import org.jspecify.annotations.Nullable;

/** Reads switches, keywords, counts and durations. */
final class Values {
  static final int MAX_PROCS = 1024;

  private static final int MAX_WEIGHT = 10_000;
  private static final double MIN_CPUS = 0.001;

  private static final long MICROSECOND = 1_000;
  private static final long MILLISECOND = 1_000_000;
  private static final long SECOND = 1_000_000_000;

  /** Far enough from overflow that a deadline can be added to any clock reading. */
  private static final long MAX_NANOS = 86_400 * SECOND;

  private Values() {}

  /** The error for a value that is not of the option's kind, saying what is. */
  static OptionException rejected(Option option, String value) {
    String hint = value.indexOf('=') > 0 ? " (separate options with commas)" : "";
    String reason = "expected " + accepted(option) + hint;
    return value.isEmpty()
        ? new OptionException("no value for " + option.key + ": " + reason)
        : OptionException.badValue(option, value, reason);
  }

  private static String accepted(Option option) {
    Kind kind = option.kind;
    if (kind == Kind.SWITCH) {
      return "on or off";
    } else if (kind == Kind.KEYWORD) {
      return "one of " + option.syntax.replace("|", ", ");
    } else if (kind == Kind.COUNT) {
      return "a whole number from 1 to " + maximum(option);
    } else if (kind == Kind.CPUS) {
      return "a number of CPUs from " + MIN_CPUS + " to " + MAX_PROCS + ", such as 0.5, or off";
    } else if (kind == Kind.DURATION || kind == Kind.PERIOD) {
      return "a duration from 1us to 86400s, such as 500us, 10ms or 1s"
          + (kind == Kind.PERIOD ? ", or off" : "");
    } else if (kind == Kind.FILE || kind == Kind.DIRECTORY) {
      return (kind == Kind.FILE ? "a file" : "a directory") + " name, or off";
    } else if (kind == Kind.METHOD_GLOBS) {
      return "CLASS#METHOD, separated by ':', such as com.acme.Store#read:org.demo.*#load*";
    }
    return "globs separated by ':', such as com.acme.*:org.demo.*";
  }

  /** Null if the text is no spelling of on or off. */
  static @Nullable Boolean switchOrNull(String value) {
    String word = Text.lowerCase(value);
    if (isOneOf(word, "on|true|yes|1")) {
      return Boolean.TRUE;
    }
    return isOneOf(word, "off|false|no|0") ? Boolean.FALSE : null;
  }

  static boolean isOff(String value) {
    return Boolean.FALSE.equals(switchOrNull(value));
  }

  static boolean parseSwitch(Option option, String value) throws OptionException {
    Boolean on = switchOrNull(value);
    if (on == null) {
      throw rejected(option, value);
    }
    return on;
  }

  static String parseKeyword(Option option, String value) throws OptionException {
    String word = Text.lowerCase(value);
    Boolean on = option == Option.PREEMPT ? switchOrNull(word) : null;
    if (on != null) {
      return on ? "all" : "off";
    }
    if (!isOneOf(word, option.syntax)) {
      throw rejected(option, value);
    }
    return word;
  }

  private static boolean isOneOf(String word, String choices) {
    return word.indexOf('|') < 0 && ("|" + choices + "|").contains("|" + word + "|");
  }

  static int parseCount(Option option, String value) throws OptionException {
    long count = wholeNumber(value);
    if (count < 1 || count > maximum(option)) {
      throw rejected(option, value);
    }
    return (int) count;
  }

  private static int maximum(Option option) {
    return option == Option.PROCS
        ? MAX_PROCS
        : option == Option.GROUP_WEIGHT ? MAX_WEIGHT : Integer.MAX_VALUE;
  }

  /** Infinite for no limit. Zero is refused, since it could be meant as none or as nothing. */
  static double parseCpus(Option option, String value) throws OptionException {
    if (isOneOf(Text.lowerCase(value), "off|none|max")) {
      return Double.POSITIVE_INFINITY;
    }
    int point = value.indexOf('.');
    String digits = point < 0 ? value : value.substring(0, point) + value.substring(point + 1);
    double cpus = wholeNumber(digits) < 0 || value.indexOf('+') > 0 ? 0 : Double.parseDouble(value);
    if (cpus < MIN_CPUS || cpus > MAX_PROCS) {
      throw rejected(option, value);
    }
    return cpus;
  }

  /** The value of ASCII digits, saturating just above the range of int; -1 for anything else. */
  static long wholeNumber(String text) {
    int start = text.startsWith("+") ? 1 : 0;
    long number = 0;
    for (int i = start; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < '0' || c > '9') {
        return -1;
      }
      number = Math.min(number * 10 + (c - '0'), Integer.MAX_VALUE + 1L);
    }
    return text.length() > start ? number : -1;
  }

  /** Nanoseconds; 0 for a period that is off. */
  static long parseDuration(Option option, String value) throws OptionException {
    boolean mayBeOff = option.kind == Kind.PERIOD;
    if (mayBeOff && isOff(value)) {
      return 0;
    }
    int end = value.startsWith("+") ? 1 : 0;
    int digits = 0;
    boolean fraction = false;
    double number = 0; // Exact for every sensible input, and cannot wrap round.
    double scale = 1;
    for (; end < value.length(); end++) {
      char c = value.charAt(end);
      if (c >= '0' && c <= '9') {
        number = number * 10 + (c - '0');
        scale *= fraction ? 10 : 1;
        digits++;
      } else if (c == '.' && !fraction) {
        fraction = true;
      } else {
        break;
      }
    }
    long unit = unitNanos(Text.lowerCase(Text.trim(value.substring(end))));
    long nanos = Math.round(number * unit / scale);
    boolean inRange = (nanos >= MICROSECOND && nanos <= MAX_NANOS) || (mayBeOff && number == 0);
    if (digits == 0 || unit == 0 || !inRange) {
      throw rejected(option, value);
    }
    return nanos;
  }

  /** Zero for an unknown unit. Go prints microseconds with either of two letters mu. */
  private static long unitNanos(String unit) {
    if (unit.isEmpty() || unit.equals("ms")) {
      return MILLISECOND;
    } else if (unit.equals("s")) {
      return SECOND;
    }
    return isOneOf(unit, "us|\u00b5s|\u03bcs") ? MICROSECOND : 0;
  }
}
