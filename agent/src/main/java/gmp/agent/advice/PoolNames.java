package gmp.agent.advice;

import gmp.agent.base.Log;
import gmp.agent.options.Globs;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;

/** Matches workers' names against the globs of {@code widen}, and reports those that match none. */
final class PoolNames {
  private static final int MOST_EXAMPLES = 8;

  private final Set<String> used = ConcurrentHashMap.newKeySet();

  /** Names that did not match, as globs that would. */
  private final Set<String> examples = ConcurrentHashMap.newKeySet();

  private volatile List<Globs> patterns = List.of();

  void use(Globs globs) {
    patterns = globs.each();
  }

  boolean match(String name) {
    boolean matched = false;
    for (Globs pattern : patterns) {
      if (pattern.matches(name)) {
        used.add(pattern.toString());
        matched = true;
      }
    }
    if (!matched && examples.size() < MOST_EXAMPLES) {
      examples.add(withoutSerialNumber(name));
    }
    return matched;
  }

  private static String withoutSerialNumber(String name) {
    int end = name.length();
    while (end > 0 && Character.isDigit(name.charAt(end - 1))) {
      end--;
    }
    return end == name.length() ? name : name.substring(0, end) + "*";
  }

  void reportUnused() {
    String hint =
        examples.isEmpty()
            ? "no other ThreadPoolExecutor, and no other pool of Tomcat's or Jetty's, had a thread"
            : "other pools' threads were named " + String.join(", ", new TreeSet<>(examples));
    for (Globs pattern : patterns) {
      if (used.add(pattern.toString())) {
        Log.warn("widen=" + pattern + " matched nothing: " + hint);
      }
    }
  }
}
