package gmp.agent.launch.boot;

import static gmp.agent.engine.EngineSupport.CONTINUATIONS;
import static gmp.agent.engine.EngineSupport.FIRST_WITH_CONTINUATIONS;
import static gmp.agent.engine.EngineSupport.LAST_WITH_CONTINUATIONS;
import static gmp.agent.engine.EngineSupport.THREADS;

import gmp.agent.base.BootPackages;
import gmp.agent.base.Log;
import gmp.agent.bytecode.patch.JdkPatcher;
import gmp.agent.diagnostics.survey.Survey;
import gmp.agent.engine.Engine;
import gmp.agent.engine.EngineSupport;
import gmp.agent.engine.continuations.ContinuationsEngine;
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
import org.jspecify.annotations.Nullable;

/**
 * Chooses the engine for this JDK, and patches the JDK for it. An engine looks up its internals
 * first, its patches go in whole or not at all, and its hooks do nothing until it has started. So
 * one that fails leaves the JDK fit for the next.
 */
final class Engines {

  private static final String CONTINUATIONS_FOLDER = "gmp/agent/engine/continuations/";
  private static final String THREADS_FOLDER = "gmp/agent/engine/threads/";

  /** Graal compiles {@code Thread.currentThread} by its name, whatever body gmp has given it. */
  private static final String GRAAL =
      "this JVM may use the Graal compiler, which -XX:-EnableJVMCI turns off";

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
    if (Boolean.getBoolean(Survey.PROPERTY)) {
      throw survey(options, jdk, instrumentation);
    }
    String obstacle = null;
    if (options.engine() != EngineChoice.THREADS && jdk >= FIRST_WITH_CONTINUATIONS) {
      try {
        if (!preferred.equals(CONTINUATIONS)) {
          obstacle =
              "JDK "
                  + jdk
                  + " is newer than JDK "
                  + LAST_WITH_CONTINUATIONS
                  + ", the last that this gmp knows";
        } else if (Jvmci.isEnabled()) {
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
        Log.warn(obstacle + "; using the threads engine, so threads are not cheap");
      }
      return engine;
    } catch (RuntimeException | LinkageError e) {
      giveUp(options, describe(e));
      return null;
    }
  }

  private static Engine installContinuations(Options options, Instrumentation instrumentation) {
    List<Class<?>> classes = defineContinuations();
    Object engine = new ContinuationsEngine(options, classes);
    List<Class<?>> alsoRefresh = prepare(engine, instrumentation);
    JdkPatcher.install(PatchTables.ofContinuations(options), instrumentation, alsoRefresh);
    return (Engine) engine;
  }

  /** Returns the classes that a G may need. */
  private static List<Class<?>> defineContinuations() {
    List<Class<?>> classes = new ArrayList<>(BootPackages.classesOf(CONTINUATIONS_FOLDER));
    classes.addAll(BootPackages.classesOf(CONTINUATIONS_FOLDER + "io/"));
    classes.addAll(BootPackages.classesOf(CONTINUATIONS_FOLDER + "monitors/"));
    BootPackages.define(CONTINUATIONS_FOLDER + "management/");
    return classes;
  }

  private static Engine installThreads(Options options, Instrumentation instrumentation) {
    List<Class<?>> classes = BootPackages.classesOf(THREADS_FOLDER);
    Object engine = new ThreadsEngine(options, classes);
    List<Class<?>> alsoRefresh = prepare(engine, instrumentation);
    JdkPatcher.install(PatchTables.ofThreads(options), instrumentation, alsoRefresh);
    return (Engine) engine;
  }

  /** For {@code doctor}: lists all that does not fit, where a start stops at the first. */
  private static Error survey(Options options, int jdk, Instrumentation instrumentation) {
    BootPackages.define(Survey.FOLDER);
    BootPackages.define(THREADS_FOLDER);
    Survey.listRows(THREADS, PatchTables.ofThreads(options));
    if (jdk >= FIRST_WITH_CONTINUATIONS) {
      var unused = defineContinuations();
      Survey.listRows(CONTINUATIONS, PatchTables.ofContinuations(options));
      Survey.listMembers(CONTINUATIONS, instrumentation);
    }
    return Survey.end();
  }

  /** Says why no engine will run. Returns only if the user did not ask for one by name. */
  private static void giveUp(Options options, String why) {
    if (options.engine() != EngineChoice.AUTO) {
      String name = options.engine() == EngineChoice.THREADS ? THREADS : CONTINUATIONS;
      throw Agent.refuse("engine=" + name + ": " + why);
    }
    Log.warn(why + "; the program runs unchanged");
  }

  /** Takes an {@code Object}, or {@code -Xverify:all} would load each engine's class too early. */
  private static List<Class<?>> prepare(Object engine, Instrumentation instrumentation) {
    return ((Engine) engine).prepare(instrumentation);
  }

  /** A failed look-up arrives wrapped, since it happens in a static initializer. */
  private static String describe(Throwable failure) {
    Throwable cause = failure.getCause() != null ? failure.getCause() : failure;
    return cause instanceof UnsupportedJdk
        ? "this JDK has " + cause.getMessage()
        : "this JDK has unknown internals (" + cause + ")";
  }
}
