package gmp.agent.launch.boot;

import static gmp.agent.engine.EngineSupport.CONTINUATIONS;
import static gmp.agent.engine.EngineSupport.FIRST_WITH_CONTINUATIONS;
import static gmp.agent.engine.EngineSupport.LAST_WITH_CONTINUATIONS;
import static gmp.agent.engine.EngineSupport.THREADS;

import gmp.agent.base.BootPackages;
import gmp.agent.base.Log;
import gmp.agent.bytecode.patch.JdkPatcher;
import gmp.agent.bytecode.patch.PatchTable;
import gmp.agent.diagnostics.ToolHooks;
import gmp.agent.engine.Engine;
import gmp.agent.engine.EngineSupport;
import gmp.agent.engine.ThreadLists;
import gmp.agent.engine.continuations.ContinuationsEngine;
import gmp.agent.engine.continuations.io.IoPatches;
import gmp.agent.engine.continuations.management.MonitoringHooks;
import gmp.agent.engine.continuations.monitors.MonitorHooks;
import gmp.agent.engine.parks.CourtesyHooks;
import gmp.agent.engine.parks.ParkHooks;
import gmp.agent.engine.parks.PoolShutdowns;
import gmp.agent.engine.syscalls.SyscallPatches;
import gmp.agent.engine.threads.ThreadsEngine;
import gmp.agent.jdk.Internals;
import gmp.agent.jdk.JdkAccess;
import gmp.agent.jdk.Jvmci;
import gmp.agent.jdk.UnsupportedJdk;
import gmp.agent.options.EngineChoice;
import gmp.agent.options.Options;
import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the engine for this JDK, and patches the JDK for it. An engine looks up its internals
 * first, its patches go in whole or not at all, and its hooks do nothing until it has started. So
 * one that fails leaves the JDK fit for the next.
 */
final class Engines {

  private static final String CONTINUATIONS_FOLDER = "gmp/agent/engine/continuations/";

  /** Graal compiles {@code Thread.currentThread} by its name, whatever body gmp has given it. */
  private static final String GRAAL =
      "threads cannot be cheap with the Graal compiler, which -XX:-EnableJVMCI turns off";

  private Engines() {}

  /** Returns an engine that is ready to start, or null, having said why, with the JDK unchanged. */
  static @Nullable Engine install(Options options, Instrumentation instrumentation) {
    int jdk = Runtime.version().feature();
    String preferred = EngineSupport.preferred();
    if (preferred == null) {
      giveUp(options, "the classes of JDK " + jdk + " are newer than this gmp can read");
      return null;
    }
    try {
      JdkAccess.open(instrumentation);
      Internals.initialize(BootPackages.classesOf("gmp/runtime/"));
    } catch (RuntimeException | LinkageError e) {
      giveUp(options, describe(e));
      return null;
    }
    String obstacle = null;
    if (options.engine() != EngineChoice.THREADS && preferred.equals(CONTINUATIONS)) {
      try {
        if (Jvmci.isEnabled()) {
          obstacle = GRAAL;
        } else {
          return installContinuations(options, instrumentation);
        }
      } catch (RuntimeException | LinkageError e) {
        obstacle = describe(e);
      }
    }
    if (options.engine() == EngineChoice.CONTINUATIONS) {
      String range = FIRST_WITH_CONTINUATIONS + " to " + LAST_WITH_CONTINUATIONS;
      giveUp(options, obstacle != null ? obstacle : "it needs JDK " + range + ", not " + jdk);
    }
    try {
      Engine engine = installThreads(options, instrumentation);
      if (obstacle != null) {
        Log.warn(obstacle + "; using the threads engine");
      }
      return engine;
    } catch (RuntimeException | LinkageError e) {
      giveUp(options, describe(e));
      return null;
    }
  }

  private static Engine installContinuations(Options options, Instrumentation instrumentation) {
    List<Class<?>> classes = new ArrayList<>(BootPackages.classesOf(CONTINUATIONS_FOLDER));
    classes.addAll(BootPackages.classesOf(CONTINUATIONS_FOLDER + "io/"));
    classes.addAll(BootPackages.classesOf(CONTINUATIONS_FOLDER + "monitors/"));
    BootPackages.define(CONTINUATIONS_FOLDER + "management/");
    Object engine = new ContinuationsEngine(options, classes);
    PatchTable table = new PatchTable();
    List<Class<?>> alsoRefresh = prepare(engine, table, instrumentation);
    IoPatches.addTo(table);
    MonitorHooks.addTo(table);
    MonitoringHooks.addTo(table);
    JdkPatcher.install(table, instrumentation, alsoRefresh);
    return (Engine) engine;
  }

  private static Engine installThreads(Options options, Instrumentation instrumentation) {
    List<Class<?>> classes = BootPackages.classesOf("gmp/agent/engine/threads/");
    Object engine = new ThreadsEngine(options, classes);
    PatchTable table = new PatchTable();
    JdkPatcher.install(table, instrumentation, prepare(engine, table, instrumentation));
    return (Engine) engine;
  }

  /** Says why no engine will run. Returns only if the user did not ask for one by name. */
  private static void giveUp(Options options, String why) {
    if (options.engine() != EngineChoice.AUTO) {
      String name = options.engine() == EngineChoice.THREADS ? THREADS : CONTINUATIONS;
      throw Agent.refuse("engine=" + name + ": " + why);
    }
    Log.warn(why + "; the program runs unchanged");
  }

  /**
   * Adds the rows that every engine has, and the engine's own. Takes an {@code Object}, or {@code
   * -Xverify:all} would load each engine's class before it is defined.
   */
  private static List<Class<?>> prepare(
      Object chosen, PatchTable table, Instrumentation instrumentation) {
    Engine engine = (Engine) chosen;
    // LockSupport is loaded now so that its rows are proven before the engine starts.
    Internals.initialize(List.of(LockSupport.class));
    ThreadLists.addTo(table);
    List<Class<?>> alsoRefresh = engine.prepare(table, instrumentation);
    ParkHooks.addTo(table);
    SyscallPatches.addTo(table, engine.options());
    PoolShutdowns.addTo(table);
    CourtesyHooks.addTo(table);
    ToolHooks.addTo(table);
    return alsoRefresh;
  }

  /** A failed look-up arrives wrapped, since it happens in a static initializer. */
  private static String describe(Throwable failure) {
    Throwable cause = failure.getCause() != null ? failure.getCause() : failure;
    return cause instanceof UnsupportedJdk
        ? "this JDK has " + cause.getMessage()
        : "this JDK has unknown internals (" + cause + ")";
  }
}
