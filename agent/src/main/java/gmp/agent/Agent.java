package gmp.agent;

import gmp.agent.api.DeadlockDetector;
import gmp.agent.hooks.NativeMethods;
import gmp.agent.jdk.ExitHooks;
import gmp.agent.jdk.OsUsage;
import gmp.agent.observe.Diagnostics;
import gmp.agent.options.OptionException;
import gmp.agent.options.Options;
import gmp.agent.rewrite.AppTransformer;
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
  private static final int BAD_OPTION_STATUS = 2;

  /** The options of the first {@code -javaagent} that named gmp. */
  private static @Nullable String firstArgs;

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
      @Nullable String args,
      Instrumentation instrumentation,
      Function<String, List<Class<?>>> packages) {
    Options options = parse(args);
    String given = Objects.requireNonNullElse(args, "");
    if (firstArgs != null) {
      if (!given.isEmpty() && !given.equals(firstArgs)) {
        Log.warn("the agent was given twice; ignoring the second one's options, " + given);
      }
      return;
    }
    firstArgs = given;
    definer = packages;
    Log.setVerbose(options.verbose());
    Diagnostics.stepDone("gmp/options");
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
    Diagnostics.stepDone("gmp/rewriter");
    Diagnostics.start(engine, instrumentation);
    File stats = options.stats();
    if (stats != null) {
      ExitHooks.add(new StatsFile(stats, engine));
    }
    if (options.checkdead()) {
      define("gmp/agent/api/");
      DeadlockDetector.start(engine);
    }
    Log.detail(
        "the " + engine.name() + " engine is running with " + engine.scheduler().procs() + " Ps");
  }

  private static Options parse(@Nullable String args) {
    try {
      Options options = Options.parse(args, System.getenv());
      if (options.helpWanted()) {
        System.out.print(Options.help());
        System.out.flush();
        Runtime.getRuntime().halt(0);
      }
      return options;
    } catch (OptionException e) {
      throw refuse(String.valueOf(e.getMessage()));
    }
  }

  /** Ends the JVM before the program starts. An exception from premain would abort it noisily. */
  static Error refuse(String why) {
    Log.warn(why);
    Runtime.getRuntime().halt(BAD_OPTION_STATUS);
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
