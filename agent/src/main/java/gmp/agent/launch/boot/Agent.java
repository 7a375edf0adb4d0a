package gmp.agent.launch.boot;

import gmp.agent.base.BootPackages;
import gmp.agent.base.Log;
import gmp.agent.bytecode.buddy.Features;
import gmp.agent.bytecode.rewrite.AppTransformer;
import gmp.agent.bytecode.rewrite.early.EarlyClasses;
import gmp.agent.diagnostics.Diagnostics;
import gmp.agent.diagnostics.output.StatsFile;
import gmp.agent.engine.Counters;
import gmp.agent.engine.Engine;
import gmp.agent.engine.Installed;
import gmp.agent.engine.MainLaunch;
import gmp.agent.engine.continuations.management.MonitoringHooks;
import gmp.agent.engine.groups.GroupSetup;
import gmp.agent.engine.syscalls.NativeMethods;
import gmp.agent.jdk.OsUsage;
import gmp.agent.options.EarlyExit;
import gmp.agent.options.Flag;
import gmp.agent.options.Options;
import gmp.runtime.Groups;
import java.io.File;
import java.lang.instrument.Instrumentation;
import java.util.List;
import java.util.function.Function;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** Starts the agent, once its classes are in the boot loader. Wiring only. */
public final class Agent {

  private Agent() {}

  /**
   * Runs the program's threads as Gs from now on, or says why not.
   *
   * @param packages defines one more of the jar's packages in the boot loader, given its folder
   */
  public static void start(
      Options options,
      Instrumentation instrumentation,
      Function<String, List<Class<?>>> packages,
      ZipFile jar) {
    BootPackages.defineWith(packages, jar);
    Log.setVerbose(options.verbose());
    Engine engine = Engines.install(options, instrumentation);
    if (engine == null) {
      return;
    }
    Diagnostics.stepDone("gmp/patch-jdk");
    if (engine.readsOsUsage()) {
      OsUsage.enable(instrumentation);
    }
    if (options.exactUsage() && OsUsage.isEnabled() && !engine.adoptsThreads()) {
      MonitoringHooks.meterEveryThread();
    }
    Installed.start(engine, instrumentation);
    Diagnostics.stepDone("gmp/scheduler");
    AppTransformer transformer = new AppTransformer(options, new Rewrites(engine));
    Counters.include(transformer);
    instrumentation.addTransformer(transformer, true);
    instrumentation.setNativeMethodPrefix(transformer, AppTransformer.NATIVE_PREFIX);
    rewriteEarlyClasses(transformer, engine, instrumentation);
    Diagnostics.stepDone("gmp/rewriter");
    if (!options.blocking().isEmpty()) {
      BootPackages.define(Features.FOLDER);
      Features.install("BlockingMethods", options, instrumentation);
      Diagnostics.stepDone("gmp/blocking");
    }
    if (!options.widen().isEmpty()) {
      BootPackages.define(Features.FOLDER);
      Features.install("WidenedPools", options, instrumentation);
      Diagnostics.stepDone("gmp/widen");
    }
    if (!options.groups().isEmpty()) {
      BootPackages.define(GroupSetup.FOLDER);
      if (!GroupSetup.hasRoomFor(options)) {
        throw refuse("there can be at most " + Groups.MAX_GROUPS + " groups");
      }
      GroupSetup.apply(options);
      Diagnostics.stepDone("gmp/groups");
    }
    Diagnostics.start(engine, instrumentation);
    File stats = options.stats();
    if (stats != null) {
      BootPackages.define("gmp/agent/diagnostics/output/");
      StatsFile.writeAtExit(stats, engine);
    }

    Log.detail(
        "the "
            + engine.name()
            + " engine is running with "
            + Installed.scheduler().procs()
            + " Ps");
  }

  private static void rewriteEarlyClasses(
      AppTransformer transformer, Engine engine, Instrumentation instrumentation) {
    List<Class<?>> early = transformer.loadedTooEarly(instrumentation.getAllLoadedClasses());
    if (!early.isEmpty()) {
      BootPackages.define("gmp/agent/bytecode/rewrite/early/");
      boolean needsWrappers = engine.options().lockNative() && !engine.adoptsThreads();
      EarlyClasses.rewrite(early, transformer, needsWrappers, instrumentation);
    }
  }

  /** Ends the JVM before the program starts. An exception from premain would abort it noisily. */
  static Error refuse(String why) {
    Log.warn(why);
    return EarlyExit.with(Flag.BAD_OPTION_STATUS);
  }

  private static final class Rewrites implements AppTransformer.Listener {
    private final Engine engine;

    Rewrites(Engine engine) {
      this.engine = engine;
    }

    @Override
    public boolean mainPending() {
      return MainLaunch.isPending();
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
