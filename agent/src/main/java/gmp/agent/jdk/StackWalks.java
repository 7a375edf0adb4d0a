package gmp.agent.jdk;

import org.jspecify.annotations.Nullable;

/** Reads the stack of a virtual thread that is not the caller. */
public final class StackWalks {
  /** {@code VirtualThread}, until JDK 26. It keeps an unmounted thread still by itself. */
  public interface Suspending {
    StackTraceElement[] asyncGetStackTrace(Thread virtual);
  }

  /** {@code Thread}, from JDK 27. */
  public interface Walks {
    StackTraceElement @Nullable [] getStackTrace0(Thread thread);
  }

  /** {@code StackTraceElement}, from JDK 27. */
  public interface Elements {
    StackTraceElement[] finishInit(StackTraceElement[] frames);
  }

  private static final Object WALKER =
      Release.JVM_WALKS_ALL_STACKS
          ? Accessor.bind(Walks.class, Thread.class)
          : Accessor.bind(Suspending.class, Internals.type("java.lang.VirtualThread"));

  private static final @Nullable Elements ELEMENTS =
      Release.JVM_WALKS_ALL_STACKS ? Accessor.bind(Elements.class, StackTraceElement.class) : null;

  private StackWalks() {}

  /** The thread's stack, through the JDK's own method and so through gmp's hook in that. */
  public static StackTraceElement[] of(Thread virtual) {
    return WALKER instanceof Suspending jdk
        ? jdk.asyncGetStackTrace(virtual)
        : virtual.getStackTrace();
  }

  /**
   * The JVM's own walk, from JDK 27. The JVM may crash if the thread makes an unreported switch
   * meanwhile. The program must see the frames only after {@link #finish}.
   */
  public static StackTraceElement[] unguarded(Thread virtual) {
    StackTraceElement[] frames = ((Walks) WALKER).getStackTrace0(virtual);
    return frames == null ? new StackTraceElement[0] : frames;
  }

  /** Runs the Java code that completes new frames. */
  public static StackTraceElement[] finish(StackTraceElement[] frames) {
    return ELEMENTS == null ? frames : ELEMENTS.finishInit(frames);
  }
}
