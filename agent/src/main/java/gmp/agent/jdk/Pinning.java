package gmp.agent.jdk;

import gmp.agent.jdk.internal.vm.Continuation;

/** Keeps a virtual thread on its carrier, on a JDK that can. Other threads are unaffected. */
public final class Pinning {
  private static final boolean AVAILABLE = works();

  private Pinning() {}

  /** Begins a section in which the caller does not unmount. Sections nest. */
  public static void pin() {
    if (AVAILABLE) {
      Continuation.pin();
    }
  }

  /** Ends what {@link #pin} began. */
  public static void unpin() {
    if (AVAILABLE) {
      Continuation.unpin();
    }
  }

  private static boolean works() {
    try {
      Continuation.pin();
      Continuation.unpin();
      return true;
    } catch (LinkageError absent) {
      return false;
    }
  }
}
