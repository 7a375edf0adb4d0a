package gmp.agent;

import gmp.agent.hooks.NativeMethods;
import gmp.agent.jdk.CpuClock;
import gmp.agent.jdk.ExitHooks;
import gmp.agent.jdk.Internals;
import gmp.agent.jdk.JdkAccess;
import gmp.agent.observe.Diagnostics;
import gmp.agent.options.OptionException;
import gmp.agent.options.Options;
import gmp.agent.rewrite.AppTransformer;
import java.io.File;
import java.lang.instrument.Instrumentation;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Starts the agent, once its classes are in the boot loader. Wiring only. */
public final class Agent {
  private static final int BAD_OPTION_STATUS = 2;

  /** The options of the first {@code -javaagent} that named gmp. */
  private static @Nullable String firstArgs;

  private Agent() {}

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
    Log.setVerbose(options.verbose());
    JdkAccess.open(instrumentation);
    Internals.initialize(packages.apply("gmp/runtime/"));

    Engine engine = Engines.install(options, instrumentation, packages);
    if (engine == null) {
      return;
    }
    if (!options.async()) {
      CpuClock.enable(instrumentation);
    }
    engine.start(null);
    AppTransformer transformer = new AppTransformer(options, new Rewrites(engine));
    instrumentation.addTransformer(transformer, true);
    instrumentation.setNativeMethodPrefix(transformer, AppTransformer.NATIVE_PREFIX);
    Diagnostics.start(engine, transformer, packages);
    File stats = options.stats();
    if (stats != null) {
      ExitHooks.add(new StatsFile(stats, engine, transformer));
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
