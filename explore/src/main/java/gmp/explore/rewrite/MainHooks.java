package gmp.explore.rewrite;

import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/**
 * Lets the JDK's launcher find the program, by class, jar, module or source file, and then has it
 * call another {@code main}.
 */
public final class MainHooks {
  /** The program's main class, and the method that the launcher would have called. */
  public record Program(Class<?> type, Method main) {}

  private static @Nullable Method replacement;
  private static @Nullable Program program;
  private static volatile boolean launching;

  private MainHooks() {}

  static void replaceWith(Method main) {
    replacement = main;
  }

  /** Classes that were loaded before this belong to other agents, and not to the program. */
  static boolean isLaunching() {
    return launching;
  }

  public static Program program() {
    if (program == null) {
      throw new IllegalStateException("the launcher has found no program");
    }
    return program;
  }

  public static void loading() {
    launching = true;
  }

  /** The launcher for source files is itself a main class, and is left to run. */
  public static @Nullable Method found(Class<?> type, @Nullable Method main) {
    if (main == null || program != null || !Transformer.isProgram(type.getModule())) {
      return main;
    }
    program = new Program(type, main);
    return replacement;
  }

  public static Class<?> loaded(Class<?> type) {
    return program == null || replacement == null ? type : replacement.getDeclaringClass();
  }
}
