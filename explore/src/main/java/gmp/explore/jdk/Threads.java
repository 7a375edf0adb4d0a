package gmp.explore.jdk;

import static gmp.explore.jdk.Internals.U;

import java.lang.invoke.MethodHandle;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The private parts of {@link Thread}. */
public final class Threads {
  // The values of a thread's status, which are JVMTI's.
  public static final int ALIVE = 0x1;
  public static final int TERMINATED = 0x2;
  public static final int RUNNABLE = 0x5;
  public static final int BLOCKED = 0x401;
  public static final int WAITING = 0x91;
  public static final int TIMED_WAITING = 0xa1;

  private static final long HOLDER = U.objectFieldOffset(Thread.class, "holder");
  private static final long OS_THREAD = U.objectFieldOffset(Thread.class, "eetop");
  private static final long CONTAINER = U.objectFieldOffset(Thread.class, "container");
  private static final long ID = U.objectFieldOffset(Thread.class, "tid");
  private static final long INTERRUPTED = U.objectFieldOffset(Thread.class, "interrupted");
  private static final long STATUS =
      U.objectFieldOffset(Internals.type("java.lang.Thread$FieldHolder"), "threadStatus");
  private static final long LOCK_OWNER =
      U.objectFieldOffset(AbstractOwnableSynchronizer.class, "exclusiveOwnerThread");
  private static final Class<?> VIRTUAL = Internals.type("java.lang.BaseVirtualThread");
  private static final MethodHandle EXIT = Internals.method(Thread.class, "exit");

  /** Not final, since the JIT must not inline a change of the current thread into its caller. */
  @SuppressWarnings("FieldCanBeFinal")
  private static MethodHandle setCurrent =
      Internals.method(Thread.class, "setCurrentThread", Thread.class);

  private Threads() {}

  /** Makes {@code thread} the current thread of the caller's OS thread, {@code carrier}. */
  public static void setCurrent(Thread carrier, Thread thread) {
    try {
      setCurrent.invokeExact(carrier, thread);
    } catch (Throwable e) {
      throw Internals.rethrow(e);
    }
  }

  /** Does what the JVM has a thread do after its {@code run}. */
  public static void exit(Thread thread) {
    try {
      EXIT.invokeExact(thread);
    } catch (Throwable e) {
      throw Internals.rethrow(e);
    }
  }

  /** Keeps the JVM's own call of {@code exit} from telling the thread's container again. */
  public static void forgetContainer(Thread thread) {
    U.putReference(thread, CONTAINER, null);
  }

  public static int status(Thread thread) {
    return U.getInt(U.getReference(thread, HOLDER), STATUS);
  }

  public static void setStatus(Thread thread, int status) {
    U.putInt(U.getReference(thread, HOLDER), STATUS, status);
  }

  /** The address of the JVM's thread, or 0 if there is none. */
  public static long osThread(Thread thread) {
    return U.getLong(thread, OS_THREAD);
  }

  /** The id, whatever a subclass says. */
  public static long id(Thread thread) {
    return U.getLong(thread, ID);
  }

  /** The interrupt status, whatever a subclass says. */
  public static boolean isInterrupted(Thread thread) {
    return U.getByte(thread, INTERRUPTED) != 0;
  }

  public static boolean isVirtual(Thread thread) {
    return VIRTUAL.isInstance(thread);
  }

  /** The holder of the {@code java.util.concurrent} lock for which {@code thread} is parked. */
  public static @Nullable Thread lockOwner(Thread thread) {
    return LockSupport.getBlocker(thread) instanceof AbstractOwnableSynchronizer lock
            && lock.getClass().getName().startsWith("java.util.concurrent.locks.")
        ? (Thread) U.getReference(lock, LOCK_OWNER)
        : null;
  }
}
