package gmp.agent.diagnostics.sight;

import gmp.agent.jdk.Accessor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import org.jspecify.annotations.Nullable;

/** What the object on which a thread is parked says about the wait. */
public final class Locks {
  /** The protected side of a lock. */
  public interface Ownable {
    @Nullable Thread getExclusiveOwnerThread(AbstractOwnableSynchronizer lock);
  }

  private static final String PACKAGE = "java.util.concurrent.locks.";
  private static final Ownable OWNABLE =
      Accessor.bind(Ownable.class, AbstractOwnableSynchronizer.class);

  private Locks() {}

  /** A latch or a semaphore is built like a lock, but never has an owner. */
  static boolean isLock(@Nullable Object blocker) {
    if (blocker == null) {
      return false;
    }
    String type = blocker.getClass().getName();
    return type.startsWith(PACKAGE + "Reentrant")
        || type.equals(PACKAGE + "StampedLock")
        || exclusiveOwner(blocker) != null;
  }

  /** The thread on which a wait at {@code stack} depends: a lock's holder, or a task's runner. */
  static @Nullable Thread ownerOf(@Nullable Object blocker, Stack stack) {
    Thread owner = exclusiveOwner(blocker);
    if (owner != null) {
      return owner;
    }
    // Of its readers, a read-write lock knows only the first.
    String field = stack.wantsWriteLock ? "firstReader" : "runner";
    boolean known = stack.wantsWriteLock || blocker instanceof FutureTask;
    return known && Fields.read(blocker, field) instanceof Thread thread ? thread : null;
  }

  private static @Nullable Thread exclusiveOwner(@Nullable Object blocker) {
    return blocker instanceof AbstractOwnableSynchronizer lock
        ? OWNABLE.getExclusiveOwnerThread(lock)
        : null;
  }

  /** The name that {@code ThreadInfo} gives. */
  static String nameOf(Object lock) {
    return lock.getClass().getName() + "@" + Integer.toHexString(System.identityHashCode(lock));
  }
}
