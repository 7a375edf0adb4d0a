package gmp;

import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * Where a sender and a receiver on two Ps meet by spinning, with no lock and no switch. Whoever
 * usually comes first should be the one in the slot: the receiver of an answer, but the sender of a
 * stream. One slot is used in one of those ways only.
 */
final class Slot {
  /** About half a microsecond's worth. */
  private static final int TRIES = 16;

  private static final AtomicReferenceFieldUpdater<Slot, Object> CONTENT =
      AtomicReferenceFieldUpdater.newUpdater(Slot.class, Object.class, "content");

  // A message costs two moves of the content's cache line, and would cost more if anything else
  // there were in use. HotSpot puts the int first, then the longs, then the references.
  @SuppressWarnings({"UnusedVariable", "MultiVariableDeclaration"})
  private int pad0;

  @SuppressWarnings({"UnusedVariable", "MultiVariableDeclaration"})
  private long pad1, pad2, pad3, pad4, pad5, pad6, pad7;

  /** Null, this slot while a receiver waits in it, or a value, which its receiver clears. */
  private volatile @Nullable Object content;

  @SuppressWarnings({"UnusedVariable", "MultiVariableDeclaration"})
  private @Nullable Object p0, p1, p2, p3, p4, p5, p6, p7, p8, p9, pa, pb, pc, pd, pe, pf;

  /** Meets {@link #awaitSender}. False if no receiver came. */
  boolean give(Object value) {
    for (int i = 0; i < TRIES; i++) {
      if (CONTENT.compareAndSet(this, this, value)) {
        return true;
      }
      Thread.onSpinWait();
    }
    return false;
  }

  /**
   * Null if no sender came. No call in here goes deeper than the first, so none can overflow the
   * stack and lose a value.
   *
   * @param loads see {@link Pace#spinsOnLoads}
   */
  @SuppressWarnings("NullAway") // The updater takes null.
  @Nullable Object awaitSender(boolean loads) {
    if (!CONTENT.compareAndSet(this, null, this)) {
      return null;
    }
    int tries = 0;
    do {
      Thread.onSpinWait();
    } while (++tries < TRIES
        && (loads ? content == this : CONTENT.compareAndSet(this, this, this)));
    if (content == this && CONTENT.compareAndSet(this, this, null)) {
      return null;
    }
    Object value = content;
    CONTENT.lazySet(this, null);
    return value;
  }

  /** Meets {@link #awaitReceiver}. Null if no sender came. */
  @SuppressWarnings("NullAway") // The updater takes null.
  @Nullable Object take() {
    for (int i = 0; i < TRIES; i++) {
      Object value = CONTENT.getAndSet(this, null);
      if (value != null) {
        return value;
      }
      Thread.onSpinWait();
    }
    return null;
  }

  /**
   * False if no receiver came. As with {@link #awaitSender}, only the first call can overflow.
   *
   * @param value an object that no other sender has, since that is how its taking is seen
   */
  @SuppressWarnings("NullAway") // The updater takes null.
  boolean awaitReceiver(Object value, boolean loads) {
    if (!CONTENT.compareAndSet(this, null, value)) {
      return false;
    }
    // Twice as long, since giving up costs a sender its P.
    for (int i = 0; i < 2 * TRIES; i++) {
      Thread.onSpinWait();
      if (loads ? content != value : !CONTENT.compareAndSet(this, value, value)) {
        return true;
      }
    }
    return !CONTENT.compareAndSet(this, value, null);
  }
}
