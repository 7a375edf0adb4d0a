package gmp.agent.jdk;

import static gmp.agent.jdk.Internals.U;

import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.AbstractQueuedLongSynchronizer;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import org.jspecify.annotations.Nullable;

/**
 * Who has one of the locks of {@code java.util.concurrent}, given the object that threads park on.
 */
public final class Locks {
  private static final long OWNER =
      Internals.offset(AbstractOwnableSynchronizer.class, "exclusiveOwnerThread");

  private static final Class<?> READ_WRITE =
      Internals.type("java.util.concurrent.locks.ReentrantReadWriteLock$Sync");
  private static final long FIRST_READER = Internals.offset(READ_WRITE, "firstReader");

  private Locks() {}

  /** The thread that has the lock. Of those that share a read lock, only the first is known. */
  public static @Nullable Thread holder(Object lock) {
    Object owner =
        lock instanceof AbstractOwnableSynchronizer ? U.getReferenceVolatile(lock, OWNER) : null;
    return (Thread)
        (owner == null && READ_WRITE.isInstance(lock)
            ? U.getReferenceVolatile(lock, FIRST_READER)
            : owner);
  }

  /** The thread that has waited longest for it. */
  public static @Nullable Thread firstInLine(Object lock) {
    if (lock instanceof AbstractQueuedSynchronizer queue) {
      return queue.getFirstQueuedThread();
    }
    return lock instanceof AbstractQueuedLongSynchronizer queue
        ? queue.getFirstQueuedThread()
        : null;
  }
}
