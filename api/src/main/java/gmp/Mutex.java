package gmp;

import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;

/**
 * Go's {@code sync.Mutex}. It has no owner, so any thread may unlock it, and it is not reentrant.
 *
 * <p>Normally a newcomer may take the mutex ahead of those that wait, which is fast. Once one has
 * waited for a millisecond the mutex is <em>starving</em>: each unlock hands it to the longest
 * waiter, and newcomers queue. That ends with the last waiter, or one that waited less long.
 */
public final class Mutex extends SpinLocked {
  private static final int LOCKED = 1;

  /** The queue is not empty. It changes only under the queue's lock. */
  private static final int QUEUED = 2;

  /** A woken waiter has yet to compete, so an unlock need not wake another. */
  private static final int WAKING = 4;

  /** Implies LOCKED and QUEUED: the mutex stays locked while it is handed over. */
  private static final int STARVING = 8;

  private static final long STARVATION_NANOS = 1_000_000;
  private static final int SPIN_ROUNDS = 4;
  private static final int PAUSES_A_ROUND = 30;

  private static final AtomicIntegerFieldUpdater<Mutex> STATE =
      AtomicIntegerFieldUpdater.newUpdater(Mutex.class, "state");

  private final WaitQueue waiters = new WaitQueue();
  private volatile int state;

  /** Makes an unlocked mutex. */
  public Mutex() {}

  /** Locks the mutex, waiting if need be. An interrupt does not end the wait, and is not lost. */
  public void lock() {
    if (!STATE.compareAndSet(this, 0, LOCKED)) {
      lockContended();
    }
  }

  /**
   * Locks the mutex if it is free.
   *
   * @return whether the caller has locked it
   */
  public boolean tryLock() {
    return tryTake(0);
  }

  /**
   * Unlocks the mutex.
   *
   * @throws IllegalStateException if it is not locked
   */
  public void unlock() {
    if (!STATE.compareAndSet(this, LOCKED, 0)) {
      unlockContended();
    }
  }

  /**
   * Takes the mutex if it is free, and clears {@code wakingBit}: WAKING for a woken caller, else
   * zero.
   */
  private boolean tryTake(int wakingBit) {
    for (int seen = state; (seen & LOCKED) == 0; seen = state) {
      if (STATE.compareAndSet(this, seen, (seen | LOCKED) & ~wakingBit)) {
        return true;
      }
    }
    return false;
  }

  private void lockContended() {
    int wakingBit = 0;
    boolean starved = false;
    long since = 0;
    while (!spinAndTake(wakingBit)) {
      if (wakingBit == 0) {
        since = System.nanoTime();
      }
      Waiter self = new Waiter(AgentLink.fiber(), null);
      if (enqueue(self, wakingBit, starved)) {
        self.awaitUninterruptibly(Wait.MUTEX);
        starved = System.nanoTime() - since > STARVATION_NANOS;
        if (self.outcome() == Waiter.DONE) {
          if (!starved) {
            endStarvation();
          }
          return;
        }
        wakingBit = WAKING;
      }
    }
  }

  private boolean spinAndTake(int wakingBit) {
    for (int round = 0; !tryTake(wakingBit); round++) {
      if (round == SPIN_ROUNDS || (state & STARVING) != 0 || !AgentLink.canSpin()) {
        return false;
      }
      for (int pause = 0; pause < PAUSES_A_ROUND; pause++) {
        Thread.onSpinWait();
      }
    }
    return true;
  }

  /** Queues the caller, at the front if it has waited before. False if the state has changed. */
  private boolean enqueue(Waiter self, int wakingBit, boolean starved) {
    acquire();
    try {
      int seen = state;
      int next = (seen | QUEUED | (starved ? STARVING : 0)) & ~wakingBit;
      if ((seen & LOCKED) == 0 || !STATE.compareAndSet(this, seen, next)) {
        return false;
      }
      if (wakingBit == WAKING) {
        waiters.addFirst(self);
      } else {
        waiters.addLast(self);
      }
      return true;
    } finally {
      release();
    }
  }

  private void endStarvation() {
    int seen;
    do {
      seen = state;
    } while (!STATE.compareAndSet(this, seen, seen & ~STARVING));
  }

  private void unlockContended() {
    while (true) {
      int seen = state;
      if ((seen & LOCKED) == 0) {
        throw new IllegalStateException("unlock of unlocked mutex");
      }
      boolean mustWake = (seen & (QUEUED | WAKING)) == QUEUED;
      if (mustWake ? wakeFirstWaiter(seen) : STATE.compareAndSet(this, seen, seen & ~LOCKED)) {
        return;
      }
    }
  }

  /** Hands the mutex to the first waiter, or frees it and wakes that one to compete. */
  private boolean wakeFirstWaiter(int seen) {
    boolean handOver = (seen & STARVING) != 0;
    Waiter first;
    acquire();
    try {
      int next = handOver ? seen : (seen & ~LOCKED) | WAKING;
      if (!waiters.hasSeveral()) {
        next &= ~(QUEUED | STARVING);
      }
      first = STATE.compareAndSet(this, seen, next) ? waiters.poll() : null;
      if (first == null) {
        return false;
      }
      first.settle(handOver ? Waiter.DONE : Waiter.RETRY);
    } finally {
      release();
    }
    first.wake();
    if (handOver) {
      Thread.yield(); // Everyone waits for the new holder, which is next on this P.
    }
    return true;
  }
}
