package gmp.agent.options;

/** Cleans up what the user typed, and makes it safe to print. */
final class Text {
  private static final int MAX_QUOTED = 200;
  private static final String OPENING_QUOTES = "\"'\u201c\u2018";
  private static final String CLOSING_QUOTES = "\"'\u201d\u2019";

  private Text() {}

  /** Drops surrounding space, including the invisible kinds that come with pasted text. */
  static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isBlank(text.charAt(start))) {
      start++;
    }
    while (end > start && isBlank(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  static boolean isBlank(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0xfeff || c == 0x200b;
  }

  /** The index of the quote that closes one at {@code index}, or -1. */
  static int closingQuote(String text, int index) {
    int kind = OPENING_QUOTES.indexOf(text.charAt(index));
    return kind < 0 ? -1 : text.indexOf(CLOSING_QUOTES.charAt(kind), index + 1);
  }

  /** Trims, and drops one pair of quotes that no shell removed. */
  static String unquote(String text) {
    String trimmed = trim(text);
    int last = trimmed.length() - 1;
    return last > 0 && closingQuote(trimmed, 0) == last
        ? trim(trimmed.substring(1, last))
        : trimmed;
  }

  /** Folds ASCII letters only, so that the locale has no say. */
  static String lowerCase(String text) {
    char[] chars = text.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      if (chars[i] >= 'A' && chars[i] <= 'Z') {
        chars[i] = (char) (chars[i] + 'a' - 'A');
      }
    }
    return new String(chars);
  }

  /** User text for a message: in quotes, on one line, of bounded length. */
  static String quote(String text) {
    boolean cut = text.length() > MAX_QUOTED;
    return "'" + escape(cut ? text.substring(0, MAX_QUOTED) + "..." : text) + "'";
  }

  static String escape(String text) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      int common = "\n\r\t".indexOf(c);
      if (common >= 0) {
        out.append('\\').append("nrt".charAt(common));
      } else if (isUnprintable(c)) {
        out.append("\\u").append(Integer.toHexString(0x10000 | c), 1, 5);
      } else {
        out.append(c);
      }
    }
    return out.toString();
  }

  private static boolean isUnprintable(char c) {
    int type = Character.getType(c);
    return type == Character.CONTROL
        || type == Character.FORMAT
        || type == Character.LINE_SEPARATOR
        || type == Character.PARAGRAPH_SEPARATOR;
  }
}
