package gmp.agent;

import gmp.agent.api.DeadlockDetector;
import gmp.agent.hooks.NativeMethods;
import gmp.agent.jdk.OsUsage;
import gmp.agent.observe.Diagnostics;
import gmp.agent.options.Flag;
import gmp.agent.options.Options;
import gmp.agent.output.StatsFile;
import gmp.agent.rewrite.AppTransformer;
import gmp.agent.rewrite.early.EarlyClasses;
import gmp.runtime.Counter;
import gmp.runtime.Scheduler;
import java.io.File;
import java.lang.instrument.Instrumentation;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Starts the agent, once its classes are in the boot loader. Wiring only. */
public final class Agent {
  private static @Nullable Function<String, List<Class<?>>> definer;
  private static @Nullable AppTransformer rewriter;

  private Agent() {}

  /** Defines one more of the jar's packages in the boot loader, given its folder. */
  public static void define(String folder) {
    var unused = Objects.requireNonNull(definer).apply(folder);
  }

  /** The counters of the stats file and of {@code Gmp.stats}, in the file's order. */
  public static Map<String, Long> counters() {
    Scheduler scheduler = Engine.installed().scheduler();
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

  /**
   * Runs the program's threads as Gs from now on, or says why not.
   *
   * @param packages defines one more of the jar's packages in the boot loader, given its folder
   */
  public static void start(
      Options options, Instrumentation instrumentation, Function<String, List<Class<?>>> packages) {
    definer = packages;
    Log.setVerbose(options.verbose());
    Engine engine = Engines.install(options, instrumentation, packages);
    if (engine == null) {
      return;
    }
    Diagnostics.stepDone("gmp/patch-jdk");
    if (engine.readsOsUsage()) {
      OsUsage.enable(instrumentation);
    }
    engine.start();
    Diagnostics.stepDone("gmp/scheduler");
    AppTransformer transformer = new AppTransformer(options, new Rewrites(engine));
    rewriter = transformer;
    instrumentation.addTransformer(transformer, true);
    instrumentation.setNativeMethodPrefix(transformer, AppTransformer.NATIVE_PREFIX);
    rewriteEarlyClasses(transformer, engine, instrumentation);
    Diagnostics.stepDone("gmp/rewriter");
    Diagnostics.start(engine, instrumentation);
    File stats = options.stats();
    if (stats != null) {
      define("gmp/agent/output/");
      StatsFile.writeAtExit(stats, engine);
    }
    if (options.checkdead()) {
      define("gmp/agent/api/");
      DeadlockDetector.start(engine);
    }
    Log.detail(
        "the " + engine.name() + " engine is running with " + engine.scheduler().procs() + " Ps");
  }

  private static void rewriteEarlyClasses(
      AppTransformer transformer, Engine engine, Instrumentation instrumentation) {
    List<Class<?>> early = transformer.loadedTooEarly(instrumentation.getAllLoadedClasses());
    if (!early.isEmpty()) {
      define("gmp/agent/rewrite/early/");
      boolean needsWrappers = engine.options().lockNative() && !engine.adoptsThreads();
      EarlyClasses.rewrite(early, transformer, needsWrappers, instrumentation);
    }
  }

  /** Ends the JVM before the program starts. An exception from premain would abort it noisily. */
  static Error refuse(String why) {
    Log.warn(why);
    Runtime.getRuntime().halt(Flag.BAD_OPTION_STATUS);
    return new AssertionError("halt returned");
  }

  private static final class Rewrites implements AppTransformer.Listener {
    private final Engine engine;

    Rewrites(Engine engine) {
      this.engine = engine;
    }

    @Override
    public boolean mainPending() {
      return engine.isMainPending();
    }

    @Override
    public boolean adoptsThreads() {
      return engine.adoptsThreads();
    }

    @Override
    public void skipped(String className, String why) {
      Log.detail("class " + className + " is left alone: " + why);
    }

    @Override
    public void nativesWrapped(@Nullable ClassLoader loader, String className) {
      NativeMethods.someAreWrapped();
    }
  }
}
