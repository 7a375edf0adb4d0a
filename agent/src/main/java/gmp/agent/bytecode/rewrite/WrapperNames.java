package gmp.agent.bytecode.rewrite;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The native methods that have been wrapped, by the names that a stack trace gives them. */
public final class WrapperNames {
  private static final Set<String> NAMES = ConcurrentHashMap.newKeySet();

  private WrapperNames() {}

  static void add(String className, String method) {
    NAMES.add(className + "." + method);
  }

  /** The class's name is written with dots. */
  public static boolean contains(String className, String method) {
    return NAMES.contains(className + "." + method);
  }
}
