package gmp.agent.options;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Patterns over a whole name, in which {@code *} stands for any run of characters, dots included,
 * and {@code ?} for any one. Matching takes time linear in the name and allocates nothing.
 */
public final class Globs {
  static final Globs NONE = new Globs(new String[0]);

  private final String[] patterns;

  private Globs(String[] patterns) {
    this.patterns = patterns;
  }

  /** These globs and those of a list separated by colons. */
  Globs plus(String list) {
    String[] all = patterns;
    for (String item : list.split(":", -1)) { // One plain character: no regex is compiled.
      String pattern = Text.unquote(item);
      if (!pattern.isEmpty()) {
        all = Arrays.copyOf(all, all.length + 1);
        all[all.length - 1] = pattern;
      }
    }
    return new Globs(all);
  }

  /** Whether the user gave no pattern. */
  public boolean isEmpty() {
    return patterns.length == 0;
  }

  /** Each pattern by itself. */
  public List<Globs> each() {
    List<Globs> each = new ArrayList<>();
    for (String pattern : patterns) {
      each.add(new Globs(new String[] {pattern}));
    }
    return each;
  }

  /** Whether any pattern matches. Class names are written with dots. */
  public boolean matches(String name) {
    for (String pattern : patterns) {
      if (matches(pattern, name)) {
        return true;
      }
    }
    return false;
  }

  /** On a mismatch only the latest star needs to take more, so there is no nested backtracking. */
  private static boolean matches(String pattern, String name) {
    int inPattern = 0;
    int inName = 0;
    int afterStar = -1;
    int takenByStar = 0;
    while (inName < name.length()) {
      int wanted = inPattern < pattern.length() ? pattern.charAt(inPattern) : -1;
      if (wanted == '*') {
        afterStar = ++inPattern;
        takenByStar = inName;
      } else if (wanted == '?' || wanted == name.charAt(inName)) {
        inPattern++;
        inName++;
      } else if (afterStar >= 0) {
        inPattern = afterStar;
        inName = ++takenByStar;
      } else {
        return false;
      }
    }
    while (inPattern < pattern.length() && pattern.charAt(inPattern) == '*') {
      inPattern++;
    }
    return inPattern == pattern.length();
  }

  @Override
  public String toString() {
    return String.join(":", patterns);
  }
}
