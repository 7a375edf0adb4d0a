package gmp.agent.observe;

import gmp.agent.Engine;
import gmp.agent.inspect.CreationSites;
import gmp.agent.inspect.GoroutineDump;
import gmp.agent.inspect.SchedTrace;
import gmp.agent.jdk.Internals;
import gmp.agent.options.Options;
import gmp.agent.rewrite.AppTransformer;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Starts the diagnostics that the options ask for, and loads the others on demand. Wiring only. */
public final class Diagnostics {
  private static final String INSPECT = "gmp/agent/inspect/";

  private static volatile @Nullable Diagnostics started;

  private final Engine engine;
  private final Function<String, List<Class<?>>> packages;

  private Diagnostics(Engine engine, Function<String, List<Class<?>>> packages) {
    this.engine = engine;
    this.packages = packages;
  }

  /** Called once, when the engine is running and before the program starts. */
  public static void start(
      Engine engine, AppTransformer transformer, Function<String, List<Class<?>>> packages) {
    Diagnostics diagnostics = new Diagnostics(engine, packages);
    started = diagnostics;
    Options options = engine.options();
    boolean schedtrace = options.schedtraceNanos() > 0;
    if (schedtrace || options.scheddetail() || options.checkdead() || options.verbose()) {
      diagnostics.load(INSPECT);
      engine.scheduler().observe(new CreationSites());
    }
    if (schedtrace) {
      SchedTrace.start(engine);
    }
  }

  /**
   * Every G's state, stack and creator, ending in a line break. Any thread may call this, a G or
   * not, except from scheduler code: it loads classes and walks stacks.
   */
  public static String goroutineDump() {
    Diagnostics diagnostics = Objects.requireNonNull(started);
    diagnostics.load(INSPECT);
    return GoroutineDump.of(diagnostics.engine.scheduler());
  }

  private void load(String folder) {
    Internals.initialize(packages.apply(folder));
  }
}
