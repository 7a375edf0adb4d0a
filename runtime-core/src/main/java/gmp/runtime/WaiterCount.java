package gmp.runtime;

import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;

/**
 * Whether any G waits for a descriptor. Waiters are counted by P, and the word that all Ps read
 * changes only as a P gains its first waiter or loses its last. It may lag behind a second waiter,
 * but only while the first has yet to park, and that one's M will then see it.
 */
final class WaiterCount {
  private static final AtomicIntegerFieldUpdater<Stripe> COUNT =
      AtomicIntegerFieldUpdater.newUpdater(Stripe.class, "count");

  private static final class Stripe extends Padded {
    volatile int count;
  }

  private final Stripe[] stripes = new Stripe[64];
  private final Stripe inUse = new Stripe();

  WaiterCount() {
    for (int i = 0; i < stripes.length; i++) {
      stripes[i] = new Stripe();
    }
  }

  /** Adds one, or takes one away under the same id that it was added with. */
  void add(int id, int change) {
    int before = COUNT.getAndAdd(stripes[id % stripes.length], change);
    if (before == 0 || before + change == 0) {
      COUNT.getAndAdd(inUse, change);
    }
  }

  boolean any() {
    return inUse.count > 0;
  }
}
