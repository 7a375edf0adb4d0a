package gmp.agent.bridge;

import org.jspecify.annotations.Nullable;

/** What rewritten application classes call. Ships as {@code java.lang.GmpBridge}. */
public final class GmpBridge {
  private GmpBridge() {}

  /** The preemption check. */
  public static void check() {}

  /** Precedes a call of a native method outside the JDK. */
  public static void enterNative() {}

  /** Follows {@link #enterNative}, however the call ends. */
  public static void exitNative() {}

  /** Opens a {@code main} method. True means that the method has now run, as G 1. */
  public static boolean runMain(
      Class<?> owner, String descriptor, @Nullable Object receiver, String @Nullable [] args) {
    return false;
  }
}
