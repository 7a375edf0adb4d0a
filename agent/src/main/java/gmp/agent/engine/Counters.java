package gmp.agent.engine;

import gmp.agent.bytecode.rewrite.AppTransformer;
import gmp.runtime.Counter;
import gmp.runtime.Scheduler;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The counters of the stats file, the MXBean and {@code Gmp.stats}. */
public final class Counters {
  private static @Nullable AppTransformer rewriter;

  private Counters() {}

  /** Called once, before the program starts. */
  public static void include(AppTransformer transformer) {
    rewriter = transformer;
  }

  /** Their values, in the file's order. */
  public static Map<String, Long> read() {
    Scheduler scheduler = Installed.scheduler();
    Map<String, Long> counters = new LinkedHashMap<>();
    counters.put("procs", (long) scheduler.procs());
    for (Counter counter : Counter.values()) {
      counters.put(counter.key(), scheduler.count(counter));
    }
    AppTransformer transformer = Objects.requireNonNull(rewriter);
    counters.put("classesRewritten", transformer.classesRewritten());
    counters.put("classesSkipped", transformer.classesSkipped());
    return counters;
  }
}
