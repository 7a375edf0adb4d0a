package gmp;

import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;

/**
 * An object with a spin lock, which is held for a few stores at a time.
 *
 * <p>A holder never leaves its thread: the agent puts no checks in this package, and code under the
 * lock neither blocks, wakes anyone, calls the program nor links a call site. Only the OS can delay
 * it, so a thread that has spun for a while yields, and then sleeps.
 */
abstract class SpinLocked {
  private static final int SPINS = 100;
  private static final int YIELDS = 8;
  private static final long NAP_NANOS = 50_000;

  private static final AtomicIntegerFieldUpdater<SpinLocked> HELD =
      AtomicIntegerFieldUpdater.newUpdater(SpinLocked.class, "held");

  static {
    // Loading a class can park a G, so this loads the ones that are used under the lock.
    var unused = new Waiter(null, null);
  }

  private volatile int held;

  final void acquire() {
    if (!HELD.compareAndSet(this, 0, 1)) {
      contend();
    }
  }

  /** Spins briefly and never yields, for a caller that holds other locks. */
  final boolean tryAcquire() {
    for (int spin = 0; spin < SPINS; spin++) {
      if (held == 0 && HELD.compareAndSet(this, 0, 1)) {
        return true;
      }
      Thread.onSpinWait();
    }
    return false;
  }

  final void release() {
    HELD.lazySet(this, 0);
  }

  /** Takes a waiter that has given up out of its queue. False if a waker got there first. */
  final boolean withdraw(WaitQueue queue, Waiter waiter) {
    acquire();
    try {
      return queue.remove(waiter);
    } finally {
      release();
    }
  }

  /** Waits in one of this object's queues. False means that the time ran out. */
  final boolean awaitIn(WaitQueue queue, Waiter waiter, Wait why, long nanos) {
    boolean settled = false;
    try {
      settled = waiter.await(why, nanos);
    } finally {
      // Also after a stack overflow, lest a value be handed to a thread that has left.
      settled = settled || !withdraw(queue, waiter);
    }
    if (!settled) {
      why.throwIfInterrupted(nanos);
    }
    return settled;
  }

  private void contend() {
    for (int round = 0; !tryAcquire(); round++) {
      if (round < YIELDS || !nap()) {
        Thread.yield();
      }
    }
  }

  /** False if an interrupt status forbids sleep. */
  private static boolean nap() {
    new Waiter(AgentLink.fiber(), null).await(Wait.BACK_OFF, NAP_NANOS);
    return !Thread.currentThread().isInterrupted();
  }
}
