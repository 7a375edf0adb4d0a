package gmp.agent;

import gmp.agent.continuations.ContinuationsEngine;
import gmp.agent.hooks.CourtesyHooks;
import gmp.agent.hooks.PoolShutdowns;
import gmp.agent.hooks.SyscallPatches;
import gmp.agent.jdk.Internals;
import gmp.agent.jdk.JdkAccess;
import gmp.agent.jdk.Jvmci;
import gmp.agent.jdk.UnsupportedJdk;
import gmp.agent.observe.ToolHooks;
import gmp.agent.options.EngineChoice;
import gmp.agent.options.Options;
import gmp.agent.patch.JdkPatcher;
import gmp.agent.patch.PatchTable;
import gmp.agent.threads.ThreadsEngine;
import java.lang.instrument.Instrumentation;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;

/**
 * Chooses the engine for this JDK, and patches the JDK for it. An engine looks up its internals
 * first, its patches go in whole or not at all, and its hooks do nothing until it has started. So
 * one that fails leaves the JDK fit for the next.
 */
public final class Engines {
  private static final int FIRST_WITH_CONTINUATIONS = 21;
  private static final int LAST_WITH_CONTINUATIONS = 25;

  /** A JDK's feature version plus this is the major version of its class files. */
  private static final int CLASS_VERSION_OFFSET = 44;

  private static final String CONTINUATIONS = "continuations";
  private static final String THREADS = "threads";

  /** Graal compiles {@code Thread.currentThread} by its name, whatever body gmp has given it. */
  private static final String GRAAL =
      "threads cannot be cheap with the Graal compiler, which -XX:-EnableJVMCI turns off";

  private Engines() {}

  /** The engine that {@code engine=auto} tries first on this JDK, or null if there is none. */
  public static @Nullable String preferred() {
    return preferredOn(Runtime.version().feature());
  }

  static @Nullable String preferredOn(int jdk) {
    if (!canReadClassesOf(jdk)) {
      return null;
    }
    return jdk >= FIRST_WITH_CONTINUATIONS && jdk <= LAST_WITH_CONTINUATIONS
        ? CONTINUATIONS
        : THREADS;
  }

  /** Asks ASM, with the header of a class that has no constants. */
  private static boolean canReadClassesOf(int jdk) {
    int major = jdk + CLASS_VERSION_OFFSET;
    byte[] header = {0, 0, 0, 0, 0, 0, (byte) (major >> 8), (byte) major, 0, 1};
    try {
      return new ClassReader(header).getItemCount() == 1;
    } catch (IllegalArgumentException tooNew) {
      return false;
    }
  }

  /** Returns an engine that is ready to start, or null, having said why, with the JDK unchanged. */
  static @Nullable Engine install(
      Options options, Instrumentation instrumentation, Function<String, List<Class<?>>> packages) {
    int jdk = Runtime.version().feature();
    String preferred = preferredOn(jdk);
    if (preferred == null) {
      giveUp(options, "the classes of JDK " + jdk + " are newer than this gmp can read");
      return null;
    }
    try {
      JdkAccess.open(instrumentation);
      Internals.initialize(packages.apply("gmp/runtime/"));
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
          List<Class<?>> classes = packages.apply("gmp/agent/continuations/");
          var unused = packages.apply("gmp/agent/monitoring/");
          return patch(new ContinuationsEngine(options, classes), instrumentation);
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
      List<Class<?>> classes = packages.apply("gmp/agent/threads/");
      Engine engine = patch(new ThreadsEngine(options, classes), instrumentation);
      if (obstacle != null) {
        Log.warn(obstacle + "; using the threads engine");
      }
      return engine;
    } catch (RuntimeException | LinkageError e) {
      giveUp(options, describe(e));
      return null;
    }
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
   * Takes an {@code Object}, or {@code -Xverify:all} would load each engine's class before it is
   * defined.
   */
  private static Engine patch(Object chosen, Instrumentation instrumentation) {
    Engine engine = (Engine) chosen;
    PatchTable table = new PatchTable();
    List<Class<?>> alsoRefresh = engine.prepare(table, instrumentation);
    SyscallPatches.addTo(table, engine.options());
    PoolShutdowns.addTo(table);
    CourtesyHooks.addTo(table);
    ToolHooks.addTo(table);
    JdkPatcher.install(table, instrumentation, alsoRefresh);
    return engine;
  }

  /** A failed look-up arrives wrapped, since it happens in a static initializer. */
  private static String describe(Throwable failure) {
    Throwable cause = failure.getCause() != null ? failure.getCause() : failure;
    return cause instanceof UnsupportedJdk
        ? "this JDK has " + cause.getMessage()
        : "this JDK has unknown internals (" + cause + ")";
  }
}
