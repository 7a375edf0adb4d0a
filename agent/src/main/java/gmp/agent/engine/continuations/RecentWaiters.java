package gmp.agent.engine.continuations;

import gmp.agent.jdk.MonitorUnmounts;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.internal.vm.annotation.DontInline;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.runtime.M;
import gmp.runtime.SchedulerQueries;
import org.jspecify.annotations.Nullable;

/**
 * The last few Gs that left one carrier in {@code Object.wait}. An M that has run out of work looks
 * whether one of them may go on, as it often may: the G that has just stopped has notified it, and
 * now waits for an answer. The JDK would pass the word through its unblocker thread, which takes
 * ten times as long as a switch.
 *
 * <p>These are only hints, so races may lose them. The JDK still passes the word, and a thread that
 * is unblocked too early finds the monitor taken and blocks again.
 */
public final class RecentWaiters {
  private static final int SLOTS = 8;

  private final @Nullable VisibleFiber[] waiters = new VisibleFiber[SLOTS];

  /** A bit for each slot that may be in use. Only the carrier touches this and the next. */
  private int used;

  private int evicted;

  /**
   * Called by a G on this carrier that is about to wait. It gives the result to {@link #remove}.
   */
  public int add(VisibleFiber waiter) {
    int slot = 0;
    while (slot < SLOTS && waiters[slot] != null) {
      slot++;
    }
    if (slot == SLOTS) {
      evicted = (evicted + 1) % SLOTS;
      slot = evicted;
    }
    waiters[slot] = waiter;
    used |= 1 << slot;
    return slot;
  }

  /** Called by that G after its wait, on any carrier. */
  public void remove(int slot, VisibleFiber waiter) {
    if (waiters[slot] == waiter) {
      waiters[slot] = null;
    }
  }

  /** Called by the carrier after a turn. */
  @ForceInline
  void unblockChosen(M m) {
    if (Release.UNMOUNTS_AT_MONITORS && used != 0 && !SchedulerQueries.hasQueuedWork(m)) {
      look();
    }
  }

  @DontInline
  private void look() {
    for (int rest = used; rest != 0; rest &= rest - 1) {
      int slot = Integer.numberOfTrailingZeros(rest);
      VisibleFiber waiter = waiters[slot];
      if (waiter == null) {
        used &= ~(1 << slot);
      } else if (MonitorUnmounts.awaitsUnblocker(waiter.virtual)) {
        waiters[slot] = null;
        MonitorUnmounts.CALL.unblock(waiter.virtual);
      }
    }
  }
}
