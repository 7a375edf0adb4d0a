package gmp.agent.jdk;

import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.agent.jdk.internal.vm.annotation.Hidden;

/**
 * Reports a virtual thread's switches to the JVM, which passes them on to JVMTI. A report that
 * begins a switch waits while the JVM has the thread's switches disabled.
 */
public final class Transitions {
  /** {@code VirtualThread}'s methods until JDK 25, one for each direction. */
  public interface ByDirection {
    void notifyJvmtiMount(Thread virtual, boolean beginning);

    void notifyJvmtiUnmount(Thread virtual, boolean beginning);

    void notifyJvmtiStart(Thread virtual);

    void notifyJvmtiEnd(Thread virtual);
  }

  /** Its methods from JDK 26, one for each end of a switch. */
  public interface ByEnd {
    void startTransition(Thread virtual, boolean mount);

    void endTransition(Thread virtual, boolean mount);

    void endFirstTransition(Thread virtual);

    void startFinalTransition(Thread virtual);
  }

  private static final Class<?> TYPE = Internals.type("java.lang.VirtualThread");

  private static final Object CALL =
      Release.HAS_TRANSITIONS
          ? Accessor.bind(ByEnd.class, TYPE)
          : Accessor.bind(ByDirection.class, TYPE);

  private Transitions() {}

  /** Before the thread becomes the current one. */
  @ForceInline
  @Hidden
  public static void beginMount(Thread virtual) {
    if (CALL instanceof ByEnd jdk) {
      jdk.startTransition(virtual, true);
    } else {
      ((ByDirection) CALL).notifyJvmtiMount(virtual, true);
    }
  }

  /** On the thread's own stack, once it has resumed. */
  @ForceInline
  @Hidden
  public static void endMount(Thread virtual) {
    if (CALL instanceof ByEnd jdk) {
      jdk.endTransition(virtual, true);
    } else {
      ((ByDirection) CALL).notifyJvmtiMount(virtual, false);
    }
  }

  /** On the thread's own stack, before it yields. */
  @ForceInline
  @Hidden
  public static void beginUnmount(Thread virtual) {
    if (CALL instanceof ByEnd jdk) {
      jdk.startTransition(virtual, false);
    } else {
      ((ByDirection) CALL).notifyJvmtiUnmount(virtual, true);
    }
  }

  /** Once the carrier is the current thread again. */
  @ForceInline
  @Hidden
  public static void endUnmount(Thread virtual) {
    if (CALL instanceof ByEnd jdk) {
      jdk.endTransition(virtual, false);
    } else {
      ((ByDirection) CALL).notifyJvmtiUnmount(virtual, false);
    }
  }

  /** As {@link #endMount}, for the thread's start. */
  @ForceInline
  @Hidden
  public static void endFirstMount(Thread virtual) {
    if (CALL instanceof ByEnd jdk) {
      jdk.endFirstTransition(virtual);
    } else {
      ((ByDirection) CALL).notifyJvmtiStart(virtual);
    }
  }

  /** As {@link #beginUnmount}, for the thread's end. */
  @ForceInline
  @Hidden
  public static void beginLastUnmount(Thread virtual) {
    if (CALL instanceof ByEnd jdk) {
      jdk.startFinalTransition(virtual);
    } else {
      ((ByDirection) CALL).notifyJvmtiEnd(virtual);
    }
  }
}
