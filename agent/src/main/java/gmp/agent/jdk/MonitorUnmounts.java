package gmp.agent.jdk;

import static gmp.agent.jdk.Internals.U;

/** The part of {@code VirtualThread} that takes it off its carrier at a monitor. From JDK 24. */
public final class MonitorUnmounts {
  /** {@code VirtualThread}'s methods. */
  public interface Methods {
    void afterYield(Thread virtual);

    void unblock(Thread virtual);

    void cancelTimeoutTask(Thread virtual);
  }

  private static final Class<?> TYPE = Internals.type("java.lang.VirtualThread");

  public static final Methods CALL = Accessor.bind(Methods.class, TYPE);

  public static final int BLOCKING = Internals.constant(TYPE, "BLOCKING");
  public static final int BLOCKED = Internals.constant(TYPE, "BLOCKED");
  public static final int UNBLOCKED = Internals.constant(TYPE, "UNBLOCKED");
  public static final int WAITING = Internals.constant(TYPE, "WAITING");
  public static final int WAIT = Internals.constant(TYPE, "WAIT");
  public static final int TIMED_WAITING = Internals.constant(TYPE, "TIMED_WAITING");
  public static final int TIMED_WAIT = Internals.constant(TYPE, "TIMED_WAIT");

  private static final int YIELDING = Internals.constant(TYPE, "YIELDING");

  private static final long BLOCK_PERMIT = Internals.offset(TYPE, "blockPermit");
  private static final long ON_WAITING_LIST = Internals.offset(TYPE, "onWaitingList");

  private MonitorUnmounts() {}

  /** Whether the JVM has taken the thread off, and {@code afterYield} is yet to run. */
  public static boolean isLeaving(int state) {
    return state == BLOCKING || state == WAITING || state == TIMED_WAITING || state == YIELDING;
  }

  /**
   * From JDK 26 the JVM also takes a thread off as if it had yielded, when it has had to contend
   * twice for a class's initialization lock. This makes that a wait for a monitor which is free
   * already, so that {@code afterYield} has one way to say that the thread can go on.
   */
  public static void unblockIfYielding(Thread virtual) {
    if (VirtualThreads.state(virtual) == YIELDING) {
      U.putBooleanVolatile(virtual, BLOCK_PERMIT, true);
      VirtualThreads.soState(virtual, BLOCKING);
    }
  }

  /** Whether the JVM has chosen the thread to try its monitor, and the JDK is yet to tell it. */
  public static boolean awaitsUnblocker(Thread virtual) {
    return VirtualThreads.state(virtual) == BLOCKED
        && U.getBooleanVolatile(virtual, ON_WAITING_LIST);
  }

  /** Consumes the wake-up that ended a wait at a monitor, and its time-out. */
  public static void resumed(Thread virtual) {
    CALL.cancelTimeoutTask(virtual);
    U.putBooleanVolatile(virtual, BLOCK_PERMIT, false);
  }
}
