package gmp.agent.diagnostics.trace;

import gmp.agent.engine.Engine;
import gmp.agent.engine.continuations.VisibleFiber;
import gmp.agent.jdk.Internals;
import gmp.runtime.Fiber;
import gmp.runtime.WaitReason;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.StampedLock;
import org.jspecify.annotations.Nullable;

/**
 * Says why a G waits and for what, more finely than the scheduler does, and quickly enough to be
 * asked at every wait. A reason is the ordinal of a {@link WaitReason}, or one of the numbers here.
 */
final class Causes {
  static final int MONITOR = WaitReason.MONITOR.ordinal();
  static final int JOIN = WaitReason.JOIN.ordinal();
  static final int LOCK = WaitReason.values().length;
  static final int OBJECT_WAIT = LOCK + 1;
  static final int SYSCALL = LOCK + 2;

  /** The G's OS thread gets nowhere, as when it waits for another thread's class initializer. */
  static final int STALLED = LOCK + 3;

  private static final Module JAVA_BASE = Object.class.getModule();
  private static final Class<?> EXCLUSIVE =
      Internals.type("java.util.concurrent.locks.ReentrantLock$Sync");
  private static final Class<?> READ_WRITE =
      Internals.type("java.util.concurrent.locks.ReentrantReadWriteLock$Sync");

  /** The other engine's classes may not have been defined. */
  private final boolean continuations;

  Causes(Engine engine) {
    continuations = !engine.adoptsThreads();
    // Scheduler code must not be the first to name any of these classes.
    Object[] rehearsal = {this, new StampedLock(), new AbstractOwnableSynchronizer() {}};
    for (Object blocker : rehearsal) {
      var unusedKey = keyOf(blocker);
      var unusedLock = isLock(blocker);
    }
    var unused = LockSupport.getBlocker(Thread.currentThread());
  }

  /** The label of each reason, by its number. */
  static List<String> labels() {
    List<String> labels = new ArrayList<>();
    for (WaitReason reason : WaitReason.values()) {
      labels.add(reason.label());
    }
    labels.addAll(List.of(Format.LOCK, "Object.wait", Format.SYSCALL, "stalled"));
    return labels;
  }

  /** What the fiber is parked on, or in whose {@code wait} it is, if that can be told. */
  @Nullable Object objectOf(Fiber fiber, WaitReason wait) {
    if (wait == WaitReason.PARK) {
      return LockSupport.getBlocker(fiber.thread());
    }
    return wait == WaitReason.MONITOR ? waitingOn(fiber) : null;
  }

  @Nullable Object waitingOn(Fiber fiber) {
    return continuations ? ((VisibleFiber) fiber).waitingOn() : null;
  }

  /** The reason for a wait with this {@link #objectOf object}. */
  static int reasonOf(WaitReason wait, @Nullable Object object) {
    if (object == null) {
      return wait.ordinal();
    }
    if (wait == WaitReason.MONITOR) {
      return object instanceof Thread ? JOIN : OBJECT_WAIT;
    }
    return isLock(object) ? LOCK : wait.ordinal();
  }

  /**
   * A number that waits at the same line are likely to share. Futures and the like are made for one
   * wait, and to hash a monitor can disturb its lock, so for those it stands for the class.
   */
  static int keyOf(@Nullable Object object) {
    return object == null
        ? 0
        : System.identityHashCode(hasIdentity(object) ? object : object.getClass());
  }

  static boolean hasIdentity(Object object) {
    return object instanceof AbstractOwnableSynchronizer
        || object instanceof Condition
        || object instanceof StampedLock;
  }

  /** The JDK's latches and semaphores are built as its locks are. */
  private static boolean isLock(Object blocker) {
    return blocker instanceof AbstractOwnableSynchronizer
        ? EXCLUSIVE.isInstance(blocker)
            || READ_WRITE.isInstance(blocker)
            || blocker.getClass().getModule() != JAVA_BASE
        : blocker instanceof StampedLock;
  }
}
