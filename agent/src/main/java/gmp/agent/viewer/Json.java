package gmp.agent.viewer;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.function.Function;

/** The little JSON that the exports need. It is ASCII, and safe inside a script element. */
final class Json {
  private Json() {}

  static String string(String text) {
    StringBuilder out = new StringBuilder(text.length() + 2).append('"');
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || c > '~' || c == '"' || c == '\\' || c == '<') {
        out.append("\\u").append(Integer.toHexString(0x10000 | c), 1, 5);
      } else {
        out.append(c);
      }
    }
    return out.append('"').toString();
  }

  static <T> String array(Collection<T> items, Function<T, String> json) {
    return items.stream().map(json).collect(joining(",", "[", "]"));
  }

  /** An object, from each name followed by its value, which is JSON already. */
  static String object(Object... members) {
    StringBuilder out = new StringBuilder("{");
    for (int i = 0; i < members.length; i += 2) {
      out.append(i == 0 ? "\"" : ",\"").append(members[i]).append("\":").append(members[i + 1]);
    }
    return out.append('}').toString();
  }
}
