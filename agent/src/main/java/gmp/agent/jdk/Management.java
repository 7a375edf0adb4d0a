package gmp.agent.jdk;

import static gmp.agent.jdk.Internals.U;

import java.lang.management.MonitorInfo;
import java.lang.management.ThreadInfo;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import org.jspecify.annotations.Nullable;

/** The private side of {@code ThreadMXBean}. Used only once the program has loaded that. */
public final class Management {
  /** Native methods of {@code sun.management.ThreadImpl}. {@link OsUsage} has the clocks. */
  public interface Natives {
    Thread[] getThreads();

    /**
     * With a depth of 0 the JVM takes no safepoint, yet it follows a list that lies on the thread's
     * stack. It may crash if that thread leaves a continuation meanwhile, so never ask this way
     * about another M.
     */
    void getThreadInfo1(long[] ids, int maxDepth, @Nullable ThreadInfo[] result);

    @Nullable ThreadInfo[] dumpThreads0(
        long @Nullable [] ids, boolean monitors, boolean synchronizers, int maxDepth);

    void setThreadContentionMonitoringEnabled0(boolean on);
  }

  /** The constructor that the JVM uses. */
  public interface Infos {
    ThreadInfo construct(
        Thread thread,
        int status,
        @Nullable Object lock,
        @Nullable Thread lockOwner,
        long blockedCount,
        long blockedMillis,
        long waitedCount,
        long waitedMillis,
        StackTraceElement[] stack,
        Object[] monitors,
        int[] monitorDepths,
        Object[] synchronizers);
  }

  public static final Natives JVM =
      Accessor.bind(Natives.class, Internals.type("sun.management.ThreadImpl"));
  public static final Infos INFOS = Accessor.bind(Infos.class, ThreadInfo.class);

  // JVMTI's thread state bits.
  private static final int ALIVE = 0x1;
  private static final int RUNNABLE = 0x4;
  private static final int WAITING = 0x80 | 0x10;
  private static final int TIMED_WAITING = 0x80 | 0x20;
  private static final int BLOCKED = 0x400;
  private static final int IN_NATIVE = 0x400000;

  private static final long STATE = Internals.offset(ThreadInfo.class, "threadState");
  private static final long STACK = Internals.offset(ThreadInfo.class, "stackTrace");
  private static final long MONITORS = Internals.offset(ThreadInfo.class, "lockedMonitors");
  private static final long OWNER_ID = Internals.offset(ThreadInfo.class, "lockOwnerId");
  private static final long OWNER_NAME = Internals.offset(ThreadInfo.class, "lockOwnerName");
  private static final long TIMES_BLOCKED = Internals.offset(ThreadInfo.class, "blockedCount");
  static final long OS_THREAD = Internals.offset(Thread.class, "eetop");
  private static final long EXCLUSIVE_OWNER =
      Internals.offset(AbstractOwnableSynchronizer.class, "exclusiveOwnerThread");

  private static final long NOTIFIED =
      Release.UNMOUNTS_AT_MONITORS
          ? Internals.offset(Internals.type("java.lang.VirtualThread"), "notified")
          : 0;

  private Management() {}

  /** The status word of a live thread. */
  public static int status(Thread.State state, boolean inNative) {
    if (state == Thread.State.BLOCKED) {
      return ALIVE | BLOCKED;
    }
    if (state == Thread.State.WAITING) {
      return ALIVE | WAITING;
    }
    if (state == Thread.State.TIMED_WAITING) {
      return ALIVE | TIMED_WAITING;
    }
    return ALIVE | RUNNABLE | (inNative ? IN_NATIVE : 0);
  }

  /** Corrects a thread's state, its stack, and the monitors that belong to that stack. */
  public static void correct(
      ThreadInfo info, Thread.State state, StackTraceElement[] stack, MonitorInfo[] monitors) {
    U.putReference(info, STATE, state);
    U.putReference(info, STACK, stack);
    U.putReference(info, MONITORS, monitors);
  }

  /** Corrects the owner of the lock that a thread waits for; an id of -1 means none. */
  public static void setLockOwner(ThreadInfo info, long id, @Nullable String name) {
    U.putLong(info, OWNER_ID, id);
    U.putReference(info, OWNER_NAME, name);
  }

  /** The id in a {@code ThreadInfo}, for a hook that cannot name that type. */
  public static long threadId(Object info) {
    return ((ThreadInfo) info).getThreadId();
  }

  /** {@code getBlockedCount}, past its hook. */
  public static long timesBlocked(ThreadInfo info) {
    return U.getLong(info, TIMES_BLOCKED);
  }

  /** Has the JVM take one thread's OS thread, which must never end, for another's that has none. */
  public static void lendOsThread(Thread lender, Thread borrower) {
    U.putLong(borrower, OS_THREAD, U.getLong(lender, OS_THREAD));
  }

  /** Undoes {@link #lendOsThread}. */
  public static void takeBackOsThread(Thread borrower) {
    U.putLong(borrower, OS_THREAD, 0);
  }

  /** Whether a notification ended a virtual thread's {@code Object.wait}. From JDK 24. */
  public static boolean wasNotified(Thread virtual) {
    return U.getBooleanVolatile(virtual, NOTIFIED);
  }

  /** The thread that holds {@code blocker}, if it is a lock with an owner. */
  public static @Nullable Thread ownerOf(@Nullable Object blocker) {
    return blocker instanceof AbstractOwnableSynchronizer
        ? (Thread) U.getReferenceVolatile(blocker, EXCLUSIVE_OWNER)
        : null;
  }
}
