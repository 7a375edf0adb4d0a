package gmp;

import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;

/**
 * Go's {@code sync.WaitGroup}: a count of unfinished tasks that threads can wait for. It may be
 * used again once it has reached zero.
 */
public final class WaitGroup extends SpinLocked {
  /** Set in the state while the queue may have waiters. It changes only under the lock. */
  private static final long WATCHED = 1;

  private static final AtomicLongFieldUpdater<WaitGroup> STATE =
      AtomicLongFieldUpdater.newUpdater(WaitGroup.class, "state");

  private final WaitQueue waiters = new WaitQueue();

  /** The counter, above the {@link #WATCHED} bit. */
  private volatile long state;

  /** Makes a wait group whose counter is zero. */
  public WaitGroup() {}

  /**
   * Changes the counter. At zero, every waiting thread is released.
   *
   * @param delta what to add, which may be negative
   * @throws IllegalStateException if the counter would be negative; it is left as it was
   */
  public void add(int delta) {
    while (true) {
      long seen = state;
      long next = seen + 2L * delta;
      if (next < 0) {
        throw new IllegalStateException("negative WaitGroup counter");
      }
      if (next == WATCHED ? releaseWaiters(seen) : STATE.compareAndSet(this, seen, next)) {
        return;
      }
    }
  }

  /**
   * Takes one from the counter.
   *
   * @throws IllegalStateException if it is zero already
   */
  public void done() {
    add(-1);
  }

  /**
   * Runs a task as a {@linkplain Gmp#go goroutine}, and counts it until it ends, however it ends.
   *
   * @param task what to run
   */
  public void go(Runnable task) {
    Objects.requireNonNull(task, "task");
    add(1);
    boolean started = false;
    try {
      Gmp.go(
          () -> {
            try {
              task.run();
            } finally {
              done();
            }
          });
      started = true;
    } finally {
      if (!started) {
        done();
      }
    }
  }

  /**
   * Waits until the counter is zero: Go's {@code Wait}.
   *
   * @throws CancellationException if an interrupt ends the wait
   */
  public void await() {
    awaitZero(Wait.FOREVER);
  }

  /**
   * Waits for a limited time until the counter is zero.
   *
   * @param timeout the longest wait; none if it is zero or negative
   * @return whether the counter was zero in time
   * @throws CancellationException if an interrupt ends the wait
   */
  public boolean await(Duration timeout) {
    return awaitZero(Wait.nanos(timeout));
  }

  private boolean awaitZero(long nanos) {
    boolean zero = state == 0;
    if (zero || nanos == 0) {
      return zero;
    }
    Waiter self = new Waiter(AgentLink.fiber(), null);
    acquire();
    try {
      long seen;
      do {
        seen = state;
        if (seen == 0) {
          return true;
        }
      } while (!STATE.compareAndSet(this, seen, seen | WATCHED));
      waiters.addLast(self);
    } finally {
      release();
    }
    return awaitIn(waiters, self, Wait.WAIT_GROUP, nanos);
  }

  /** Zeroes the counter under the lock, so that no waiter for the next round is released. */
  private boolean releaseWaiters(long seen) {
    Waiter released;
    acquire();
    try {
      if (!STATE.compareAndSet(this, seen, 0)) {
        return false;
      }
      released = waiters.settleAll(Waiter.DONE);
    } finally {
      release();
    }
    Waiter.wakeAll(released);
    return true;
  }
}
