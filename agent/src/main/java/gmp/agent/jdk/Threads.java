package gmp.agent.jdk;

import static gmp.agent.jdk.Internals.U;

import gmp.agent.jdk.internal.misc.TerminatingThreadLocal;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The private side of {@code Thread}, from JDK 21 on. */
public final class Threads {
  /** {@code Thread}'s methods. */
  public interface Methods {
    Thread currentCarrierThread();

    void setCurrentThread(Thread carrier, Thread current);

    void start0(Thread thread);

    void exit(Thread thread);

    void dispatchUncaughtException(Thread thread, Throwable thrown);

    Thread.State threadState(Thread thread);

    Object @Nullable [] scopedValueCache();

    void setScopedValueCache(Object @Nullable [] cache);

    StackTraceElement[][] dumpThreads(Thread[] threads);

    Thread[] getThreads();

    void yield0();

    void sleepNanos0(long nanos) throws InterruptedException;
  }

  /** The native method behind {@code Object.wait}. */
  public interface Monitors {
    void wait0(Object monitor, long millis) throws InterruptedException;
  }

  public static final Methods CALL =
      Accessor.bind(Methods.class, Thread.class, Map.of("sleepNanos0", Release.SLEEP_NATIVE));
  public static final Monitors MONITORS = Accessor.bind(Monitors.class, Object.class);

  // Values of threadStatus, which are JVMTI's thread state bits.
  public static final int STATUS_NEW = 0;
  public static final int STATUS_RUNNABLE = 0x1 | 0x4;
  public static final int STATUS_TERMINATED = 0x2;

  static final long TID = Internals.offset(Thread.class, "tid");
  static final long NAME = Internals.offset(Thread.class, "name");
  static final long INTERRUPT_LOCK = Internals.offset(Thread.class, "interruptLock");
  static final long INTERRUPTED = Internals.offset(Thread.class, "interrupted");
  private static final long CONTINUATION = Internals.offset(Thread.class, "cont");
  private static final long ACCESS_CONTROL =
      Release.HAS_ACCESS_CONTROL
          ? Internals.offset(Thread.class, "inheritedAccessControlContext")
          : 0;
  private static final long HOLDER = Internals.offset(Thread.class, "holder");
  private static final Class<?> HOLDER_TYPE = Internals.type("java.lang.Thread$FieldHolder");
  private static final long STATUS = Internals.offset(HOLDER_TYPE, "threadStatus");
  private static final long STACK_SIZE = Internals.offset(HOLDER_TYPE, "stackSize");
  private static final long TASK = Internals.offset(HOLDER_TYPE, "task");
  private static final Class<?> VIRTUAL = Internals.type("java.lang.BaseVirtualThread");

  private Threads() {}

  /** {@code Thread.isVirtual}. */
  @ForceInline
  public static boolean isVirtual(Thread thread) {
    return VIRTUAL.isInstance(thread);
  }

  /** {@code Thread.threadId}, which unlike {@code getId} cannot be overridden. */
  @ForceInline
  public static long id(Thread thread) {
    return U.getLong(thread, TID);
  }

  /** The interrupt status, without calling a method that may be overridden. */
  public static boolean isInterrupted(Thread thread) {
    return U.getBooleanVolatile(thread, INTERRUPTED);
  }

  /** Sets the status alone, and wakes nobody. */
  public static void setInterrupted(Thread thread, boolean interrupted) {
    if (isInterrupted(thread) != interrupted) {
      U.putBooleanVolatile(thread, INTERRUPTED, interrupted);
    }
  }

  /** The continuation that a carrier is running. Other threads leave the field unused. */
  @ForceInline
  public static @Nullable Object continuation(Thread thread) {
    return U.getReference(thread, CONTINUATION);
  }

  /** As {@link #continuation}, for a field that another thread writes. */
  @ForceInline
  public static @Nullable Object lvContinuation(Thread thread) {
    return U.getReferenceVolatile(thread, CONTINUATION);
  }

  /** The value must be a {@code Continuation}. */
  public static void setContinuation(Thread thread, @Nullable Object continuation) {
    U.putReferenceVolatile(thread, CONTINUATION, continuation);
  }

  /** As {@link #setContinuation}, for the calling carrier's own field. */
  @ForceInline
  static void spContinuation(Thread carrier, @Nullable Object continuation) {
    U.putReference(carrier, CONTINUATION, continuation);
  }

  /** Sets the state that a platform thread without an OS thread reports. */
  public static void setStatus(Thread thread, int status) {
    U.putIntRelease(holder(thread), STATUS, status);
  }

  /** The stack size that a platform thread asked for, or zero. */
  public static long stackSize(Thread thread) {
    return U.getLong(holder(thread), STACK_SIZE);
  }

  /** The {@code Runnable} that a platform thread was given. */
  public static @Nullable Object task(Thread thread) {
    return U.getReference(holder(thread), TASK);
  }

  /** The access control context of the thread's creator, on a JDK that has such a thing. */
  public static @Nullable Object inheritedContext(Thread thread) {
    return U.getReference(thread, ACCESS_CONTROL);
  }

  /** Frees the native buffers that the JDK has cached for the calling OS thread. */
  public static void freeOsThreadCaches() {
    TerminatingThreadLocal.threadTerminated();
  }

  /** Renames a thread without taking its monitor. */
  public static void setName(Thread thread, String name) {
    U.putReferenceRelease(thread, NAME, name);
  }

  private static Object holder(Thread thread) {
    return Objects.requireNonNull(U.getReference(thread, HOLDER));
  }
}
