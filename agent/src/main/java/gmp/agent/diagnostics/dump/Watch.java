package gmp.agent.diagnostics.dump;

import gmp.agent.diagnostics.inspect.Words;
import gmp.agent.diagnostics.sight.Census;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;

/** The threads that there were a moment before a dump. */
final class Watch {
  private final long began = System.nanoTime();
  private final Set<Thread> before = Collections.newSetFromMap(new IdentityHashMap<>());

  Watch() {
    before.addAll(Census.take().threads());
  }

  long nanos() {
    return System.nanoTime() - began;
  }

  boolean sawStart(Thread thread) {
    return !before.contains(thread);
  }

  /** How many of them have ended, by the pattern of their names. */
  Map<String, Integer> ended() {
    Map<String, Integer> ended = new HashMap<>();
    for (Thread thread : before) {
      if (!thread.isAlive()) {
        ended.merge(Words.pattern(thread.getName()), 1, Integer::sum);
      }
    }
    return ended;
  }
}
