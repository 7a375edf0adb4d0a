package gmp;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * One thread's place in one {@link WaitQueue}: Go's sudog. A waker {@linkplain #settle settles} it
 * under the queue's lock, and {@linkplain #wake wakes} it after unlocking. A select has one waiter
 * for each case, and one more, their <em>leader</em>, that holds the outcome of them all.
 */
final class Waiter {
  static final int PENDING = 0;
  static final int DONE = 1;
  static final int CLOSED = 2;

  /** A mutex's waiter is to compete for it again. */
  static final int RETRY = 2;

  static final int CANCELLED = 3;

  /** A leader's outcome has the winning case's index above these bits. */
  private static final int KIND_BITS = 2;

  private static final AtomicIntegerFieldUpdater<Waiter> OUTCOME =
      AtomicIntegerFieldUpdater.newUpdater(Waiter.class, "outcome");

  /** The agent's name for a G, or else a {@link ThreadParker}. */
  private final Object sleeper;

  private final @Nullable Waiter leader;
  private final int index;
  private volatile int outcome;
  private @Nullable Waiter sibling;

  /** What is being sent, or has been received. The outcome publishes it. */
  @Nullable Object value;

  /** Guarded by the queue's lock. */
  @Nullable Waiter previous;

  @Nullable Waiter next;

  /** For the calling thread, whose {@link AgentLink#fiber} is given. */
  Waiter(@Nullable Object fiber, @Nullable Object value) {
    this.sleeper = fiber != null ? fiber : new ThreadParker();
    this.leader = null;
    this.index = 0;
    this.value = value;
  }

  private Waiter(Waiter leader, int index, @Nullable Object value) {
    this.sleeper = leader.sleeper;
    this.leader = leader;
    this.index = index;
    this.value = value;
  }

  /** Makes the waiter for a select's next case. */
  Waiter addSibling(Waiter selectLeader, int number, @Nullable Object toSend) {
    Waiter added = new Waiter(selectLeader, number, toSend);
    sibling = added;
    return added;
  }

  /** What {@link #addSibling} made. */
  Waiter sibling() {
    return Objects.requireNonNull(sibling);
  }

  /** {@link #PENDING} or how the wait ended. */
  int outcome() {
    return outcome & ((1 << KIND_BITS) - 1);
  }

  /** The index of the case that settled this leader. */
  int winner() {
    return outcome >>> KIND_BITS;
  }

  /** Ends the wait of a dequeued waiter. False if its select has ended some other way. */
  boolean settle(int kind) {
    if (leader == null) {
      OUTCOME.lazySet(this, kind);
      return true;
    }
    return OUTCOME.compareAndSet(leader, PENDING, index << KIND_BITS | kind);
  }

  /** Gives up a leader's wait, unless one of its cases has won. */
  boolean cancelSelect() {
    return OUTCOME.compareAndSet(this, PENDING, CANCELLED);
  }

  void wake() {
    if (sleeper instanceof ThreadParker parker) {
      parker.wake();
    } else {
      AgentLink.wake(sleeper);
    }
  }

  /** Wakes a chain from {@link WaitQueue#settleAll}. */
  static void wakeAll(@Nullable Waiter chain) {
    for (Waiter each = chain; each != null; each = each.next) {
      each.wake();
    }
  }

  /** Waits to be settled. False means an interrupt or the time-out, which a waker may yet beat. */
  boolean await(Wait why, long nanos) {
    long start = nanos == Wait.FOREVER ? 0 : System.nanoTime();
    long left = nanos;
    while (outcome == PENDING) {
      if (left <= 0 || Thread.currentThread().isInterrupted()) {
        return false;
      }
      park(why, left);
      if (nanos != Wait.FOREVER) {
        left = nanos - (System.nanoTime() - start);
      }
    }
    return true;
  }

  void awaitUninterruptibly(Wait why) {
    boolean interrupted = false;
    while (outcome == PENDING) {
      // The status ends only one park of a G, but every park of any other thread.
      interrupted |= sleeper instanceof ThreadParker && Thread.interrupted();
      park(why, Wait.FOREVER);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void park(Wait why, long nanos) {
    if (sleeper instanceof ThreadParker parker) {
      parker.park(nanos);
    } else {
      AgentLink.park(sleeper, why, nanos);
    }
  }
}
