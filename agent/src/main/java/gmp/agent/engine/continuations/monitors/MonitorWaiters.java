package gmp.agent.engine.continuations.monitors;

import gmp.agent.engine.continuations.VisibleFiber;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the order in which Gs wait on each monitor, so that a G that waits itself can hand its
 * M straight to the first one that has been notified. The JDK would pass the word through its
 * unblocker thread, which costs two wake-ups of OS threads for every waiter.
 *
 * <p>The waiters form a ring, which the monitor itself guards. The table of rings is only a hint:
 * monitors share slots, and may push each other out. That is safe because the JDK still passes the
 * word, and a thread that is unblocked too early finds the monitor taken and blocks again.
 */
final class MonitorWaiters {
  private static final @Nullable VisibleFiber[] OLDEST = new VisibleFiber[1024];

  private MonitorWaiters() {}

  /** Records a waiter that holds the monitor, and returns the one that has waited longest. */
  static @Nullable VisibleFiber add(Object monitor, VisibleFiber waiter) {
    int slot = slotOf(monitor);
    VisibleFiber oldest = OLDEST[slot];
    VisibleFiber newest =
        oldest != null && oldest.waitingOn == monitor ? oldest.previousWaiter : null;
    if (oldest == null || newest == null) {
      waiter.previousWaiter = waiter;
      waiter.nextWaiter = waiter;
      OLDEST[slot] = waiter;
      return null;
    }
    waiter.previousWaiter = newest;
    waiter.nextWaiter = oldest;
    newest.nextWaiter = waiter;
    oldest.previousWaiter = waiter;
    return oldest;
  }

  /** Forgets a waiter that has the monitor again. Harmless if it was not added. */
  static void remove(Object monitor, VisibleFiber waiter) {
    VisibleFiber previous = waiter.previousWaiter;
    VisibleFiber next = waiter.nextWaiter;
    if (previous == null || next == null) {
      return;
    }
    int slot = slotOf(monitor);
    previous.nextWaiter = next;
    next.previousWaiter = previous;
    waiter.previousWaiter = null;
    waiter.nextWaiter = null;
    if (OLDEST[slot] == waiter) {
      OLDEST[slot] = next == waiter ? null : next;
    }
  }

  private static int slotOf(Object monitor) {
    return System.identityHashCode(monitor) & (OLDEST.length - 1);
  }
}
