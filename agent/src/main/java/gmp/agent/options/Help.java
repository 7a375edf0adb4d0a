package gmp.agent.options;

import org.jspecify.annotations.Nullable;

/** Explains the options: the whole table, or the way out of one unknown key. */
final class Help {
  private static final int MAX_COMPARED = 40;

  private Help() {}

  static String table() {
    StringBuilder out = new StringBuilder();
    out.append("Usage: java -javaagent:gmp.jar[=OPTION,OPTION...] ...\n\n");
    row(out, "Option", "Default", "Meaning");
    for (Option option : Option.values()) {
      row(out, option.usage(), option.fallback == null ? "" : option.fallback, option.meaning);
    }
    return out.append("\nA DURATION takes us, ms or s; a bare number is milliseconds.\n")
        .append("GLOBS, and several CLASS#METHOD, are separated by ':'.\n")
        .append("%p in a FILE or DIR is the process id.\n")
        .append("The variable GMP_OPTIONS overrides this flag, which overrides the config file.\n")
        .toString();
  }

  private static void row(StringBuilder out, String usage, String fallback, String meaning) {
    out.append("  ").append(usage).append(" ".repeat(35 - usage.length()));
    out.append(fallback).append(" ".repeat(9 - fallback.length())).append(meaning).append('\n');
  }

  /** The error for an item whose key is not in the table. */
  static OptionException unknown(String key, String item, @Nullable Option previous) {
    String message = "unknown option " + Text.quote(item);
    String word = Text.lowerCase(key.substring(0, Math.min(key.length(), MAX_COMPARED)));
    if (word.startsWith("group.")) {
      return new OptionException(
          message + ": expected group.NAME.threads, .methods, .weight, .limit or .idle");
    }
    Option nearest = nearest(word);
    if (previous != null && previous.takesGlobs() && nearest == null && item.indexOf('=') < 0) {
      return new OptionException(
          message + ": separate the globs of " + previous.key + " with ':', not ','");
    } else if (nearest != null) {
      return new OptionException(message + ": did you mean " + nearest.usage() + "?");
    }
    StringBuilder keys = new StringBuilder();
    for (Option option : Option.values()) {
      keys.append(keys.length() == 0 ? "" : ", ").append(option.key);
    }
    return new OptionException(message + ": expected one of " + keys);
  }

  /** A key within a slip or two; failing that, one that holds the word or that the word holds. */
  private static @Nullable Option nearest(String word) {
    Option nearest = null;
    int best = Integer.MAX_VALUE;
    for (Option option : Option.values()) {
      int distance = distance(word, option.key);
      boolean close =
          distance <= (option.key.length() + 1) / 3
              || word.contains(option.key)
              || (word.length() >= 3 && option.key.contains(word));
      if (close && distance < best) {
        nearest = option;
        best = distance;
      }
    }
    return nearest;
  }

  /** Edit distance, in which swapping two neighbours counts as one slip. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
