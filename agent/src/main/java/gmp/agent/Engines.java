package gmp.agent;

import gmp.agent.continuations.ContinuationsEngine;
import gmp.agent.hooks.SyscallPatches;
import gmp.agent.jdk.UnsupportedJdk;
import gmp.agent.options.EngineChoice;
import gmp.agent.options.Options;
import gmp.agent.patch.JdkPatcher;
import gmp.agent.patch.PatchTable;
import java.lang.instrument.Instrumentation;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Chooses the engine for this JDK, and patches the JDK for it. */
public final class Engines {
  private static final int FIRST_WITH_CONTINUATIONS = 21;
  private static final int LAST_WITH_CONTINUATIONS = 25;

  private Engines() {}

  /** The engine that {@code engine=auto} tries first on this JDK, or null if there is none. */
  public static @Nullable String preferred() {
    int jdk = Runtime.version().feature();
    return jdk >= FIRST_WITH_CONTINUATIONS && jdk <= LAST_WITH_CONTINUATIONS
        ? "continuations"
        : null;
  }

  /** Returns an engine that is ready to start, or null, having said why, with the JDK unchanged. */
  static @Nullable Engine install(
      Options options, Instrumentation instrumentation, Function<String, List<Class<?>>> packages) {
    String problem = "JDK " + Runtime.version().feature() + " has no engine yet";
    if (options.engine() == EngineChoice.THREADS) {
      throw Agent.refuse("engine=threads: there is no such engine yet");
    }
    if (preferred() != null) {
      try {
        List<Class<?>> classes = packages.apply("gmp/agent/continuations/");
        var unused = packages.apply("gmp/agent/monitoring/");
        return patch(new ContinuationsEngine(options, classes), instrumentation);
      } catch (UnsupportedJdk | LinkageError e) {
        problem = "this JDK has " + describe(e);
      }
    }
    if (options.engine() != EngineChoice.AUTO) {
      throw Agent.refuse("engine=continuations: " + problem);
    }
    Log.warn(problem + "; the program runs unchanged");
    return null;
  }

  private static Engine patch(Engine engine, Instrumentation instrumentation) {
    PatchTable table = new PatchTable();
    List<Class<?>> alsoRefresh = engine.prepare(table, instrumentation);
    SyscallPatches.addTo(table, engine.options());
    JdkPatcher.install(table, instrumentation, alsoRefresh);
    return engine;
  }

  /** A failed look-up arrives wrapped, since it happens in a static initializer. */
  private static String describe(Throwable failure) {
    Throwable cause = failure.getCause() != null ? failure.getCause() : failure;
    return cause instanceof UnsupportedJdk
        ? String.valueOf(cause.getMessage())
        : "unknown internals (" + cause + ")";
  }
}
