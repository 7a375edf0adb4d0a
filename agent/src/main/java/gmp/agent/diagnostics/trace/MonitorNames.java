package gmp.agent.diagnostics.trace;

import gmp.agent.diagnostics.sight.Activity;
import gmp.agent.diagnostics.sight.Lookout;
import gmp.agent.diagnostics.sight.Sighting;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Names the monitor that threads wait to enter at a line. Asking the JVM costs more than a stack,
 * so one answer serves for the line until {@link #clear}.
 */
final class MonitorNames {
  /** A class and an identity hash; empty and zero where the JVM does not say. */
  record Name(String type, int identity) {}

  private static final Name UNKNOWN = new Name("", 0);

  private final Map<String, Name> byLine = new HashMap<>();

  /** The thread has just been seen waiting at that line. */
  Name at(String line, Thread thread) {
    if (!byLine.containsKey(line)) {
      for (Sighting seen : new Lookout().look(List.of(thread))) {
        if (seen.activity == Activity.MONITOR && seen.stack.line().equals(line)) {
          byLine.put(line, seen.knowsBlocker() ? parse(seen.waitsOn()) : UNKNOWN);
        }
      }
    }
    return byLine.getOrDefault(line, UNKNOWN);
  }

  void clear() {
    byLine.clear();
  }

  private static Name parse(String name) {
    int at = name.lastIndexOf('@');
    return new Name(name.substring(0, at), Integer.parseInt(name.substring(at + 1), 16));
  }
}
