package gmp.agent.continuations;

import org.jspecify.annotations.Nullable;

/**
 * Remembers the last G to wait on each monitor, so that a G that notifies it and then waits itself
 * can hand its M straight over. The JDK would pass the word through its unblocker thread, which
 * costs two wake-ups of OS threads.
 *
 * <p>An entry is only a hint: monitors share slots, and nothing here is synchronized. That is safe
 * because a thread that is unblocked too early finds the monitor taken and blocks again.
 */
final class LastWaiters {
  private static final @Nullable Strand[] SLOTS = new Strand[1024];

  private LastWaiters() {}

  /** Records a waiter, and returns the one before it on the same monitor, if that still waits. */
  static @Nullable Strand replace(Object monitor, Strand waiter) {
    int slot = slotOf(monitor);
    Strand earlier = SLOTS[slot];
    SLOTS[slot] = waiter;
    return earlier != null && earlier != waiter && earlier.waitingOn == monitor ? earlier : null;
  }

  static void remove(Object monitor, Strand waiter) {
    int slot = slotOf(monitor);
    if (SLOTS[slot] == waiter) {
      SLOTS[slot] = null;
    }
  }

  private static int slotOf(Object monitor) {
    return System.identityHashCode(monitor) & (SLOTS.length - 1);
  }
}
