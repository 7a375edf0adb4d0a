package gmp.agent.options;

import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Array;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Ends the JVM from {@code premain}, where an exception would abort it noisily. */
public final class EarlyExit {
  /**
   * From this release a halt waits up to a minute for JVMTI's callbacks to return, and {@code
   * premain} runs inside one. The class that has the other releases' differences is defined later.
   */
  private static final int FIRST_THAT_WAITS = 26;

  private static final String FOREIGN = "java.lang.foreign.";

  private static @Nullable Instrumentation instrumentation;

  private EarlyExit() {}

  /** Called once, by the launcher. */
  public static void prepare(Instrumentation given) {
    instrumentation = given;
  }

  /** Never returns. The result is for the caller to throw, so that the compiler knows that. */
  public static Error with(int status) {
    if (Runtime.version().feature() >= FIRST_THAT_WAITS) {
      try {
        allowForeignCalls();
        exitOfTheCLibrary().invokeWithArguments(status);
      } catch (Throwable noForeignCalls) {
        // The halt is slow, but it ends the JVM too.
      }
    }
    Runtime.getRuntime().halt(status);
    return new AssertionError("halt returned");
  }

  /** Spares the user the JDK's warning. No code of the program's will run to make use of it. */
  private static void allowForeignCalls() throws ReflectiveOperationException {
    Map<String, Set<Module>> exports =
        Map.of("jdk.internal.module", Set.of(EarlyExit.class.getModule()));
    Objects.requireNonNull(instrumentation)
        .redefineModule(Object.class.getModule(), Set.of(), exports, Map.of(), Set.of(), Map.of());
    Class.forName("jdk.internal.module.Modules")
        .getMethod("addEnableNativeAccessToAllUnnamed")
        .invoke(null);
  }

  /** By reflection, since gmp is compiled for a JDK without this API. */
  private static MethodHandle exitOfTheCLibrary() throws ReflectiveOperationException {
    Class<?> linkers = foreign("Linker");
    Object linker = linkers.getMethod("nativeLinker").invoke(null);
    Object library = linkers.getMethod("defaultLookup").invoke(linker);
    Optional<?> address =
        (Optional<?>)
            foreign("SymbolLookup").getMethod("find", String.class).invoke(library, "_exit");
    Object parameters = Array.newInstance(foreign("MemoryLayout"), 1);
    Array.set(parameters, 0, foreign("ValueLayout").getField("JAVA_INT").get(null));
    Class<?> signatures = foreign("FunctionDescriptor");
    Object signature =
        signatures.getMethod("ofVoid", parameters.getClass()).invoke(null, parameters);
    Object noOptions = Array.newInstance(foreign("Linker$Option"), 0);
    return (MethodHandle)
        linkers
            .getMethod("downcallHandle", foreign("MemorySegment"), signatures, noOptions.getClass())
            .invoke(linker, address.orElseThrow(), signature, noOptions);
  }

  private static Class<?> foreign(String name) throws ClassNotFoundException {
    return Class.forName(FOREIGN.concat(name));
  }
}
