package gmp;

import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * Where a sender and a receiver on two Ps meet by spinning, with no lock and no switch. A busy
 * unbuffered channel has one, and its {@link Pace} says when it is open.
 *
 * <p>A thread in the lane has not begun to wait, as far as the channel knows. It comes here only
 * while the channel is open and nobody waits in it, so a meeting overtakes nobody and precedes any
 * close. If it meets nobody, it takes the usual path.
 */
final class Lane {
  /** About half a microsecond's worth. */
  private static final int TRIES = 16;

  private static final AtomicReferenceFieldUpdater<Lane, Object> SLOT =
      AtomicReferenceFieldUpdater.newUpdater(Lane.class, Object.class, "slot");

  // A message costs two moves of the slot's cache line, and would cost more if anything else there
  // were in use. HotSpot puts the first int, then the longs, the other ints, and the references.
  @SuppressWarnings({"UnusedVariable", "MultiVariableDeclaration"})
  private int pad0;

  @SuppressWarnings({"UnusedVariable", "MultiVariableDeclaration"})
  private long pad1, pad2, pad3, pad4, pad5, pad6, pad7;

  /** Receivers write this by a race. */
  private int receives;

  /** See {@link Pace#spinsOnLoads}. Written by the same race. */
  private boolean loads;

  private final Pace pace = new Pace();

  /** Null, this lane while a receiver spins, or a value for that receiver, which clears it. */
  private volatile @Nullable Object slot;

  @SuppressWarnings({"UnusedVariable", "MultiVariableDeclaration"})
  private @Nullable Object p0, p1, p2, p3, p4, p5, p6, p7, p8, p9, pa, pb, pc, pd, pe, pf;

  /** False if the value has not been sent. */
  boolean send(Chan<?> channel, Object value) {
    while (channel.mayUseLane()) {
      for (int i = 0; i < TRIES; i++) {
        if (SLOT.compareAndSet(this, this, value)) {
          return true;
        }
        Thread.onSpinWait();
      }
      closeUnlessWorthwhile(channel, System.nanoTime());
    }
    return false;
  }

  /** Null if nothing has been received. */
  @Nullable Object receive(Chan<?> channel) {
    if (++receives % Pace.BATCH == 0) {
      endBatch(channel);
    }
    if (!channel.laneOpen && pace.isDue(Link.round()) && Link.hasSparePs()) {
      pace.begin(System.nanoTime());
      loads = pace.spinsOnLoads();
      channel.laneOpen = true;
    }
    while (channel.mayUseLane()) {
      Object value = awaitBriefly();
      if (value != null) {
        return value;
      }
      closeUnlessWorthwhile(channel, System.nanoTime());
    }
    return null;
  }

  /**
   * No call in here goes deeper than the first, so none can overflow the stack and lose a value.
   */
  @SuppressWarnings("NullAway") // The updater takes null.
  private @Nullable Object awaitBriefly() {
    if (!SLOT.compareAndSet(this, null, this)) {
      return null;
    }
    int tries = 0;
    do {
      Thread.onSpinWait();
    } while (++tries < TRIES && (loads ? slot == this : SLOT.compareAndSet(this, this, this)));
    if (slot == this && SLOT.compareAndSet(this, this, null)) {
      return null;
    }
    Object value = slot;
    SLOT.lazySet(this, null);
    return value;
  }

  private void endBatch(Chan<?> channel) {
    long now = System.nanoTime();
    if (channel.laneOpen) {
      pace.spunBatch(now);
      closeUnlessWorthwhile(channel, now);
    } else {
      pace.switchedBatch(now);
    }
  }

  private void closeUnlessWorthwhile(Chan<?> channel, long now) {
    if (channel.laneOpen && !(pace.hasCredit(now) && Link.hasSparePs())) {
      channel.laneOpen = false;
      pace.end(now);
    }
  }
}
