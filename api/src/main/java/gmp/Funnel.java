package gmp;

import org.jspecify.annotations.Nullable;

/**
 * A busy select's {@link Lane}: one {@link Slot} for the senders of all its unbuffered channels.
 *
 * <p>There may be more senders than Ps. So the select leaves the Gs that wait for its P to the
 * other Ps, and a sender yields to them after each batch, and whenever it meets nobody. Any G thus
 * gets a P within a few batches. If it keeps that P, the senders have none, and the spell ends.
 *
 * <p>A sender comes here only while its channel is open and nobody waits in it, and the select only
 * while no case is ready. So a meeting overtakes no sender and precedes any close.
 */
final class Funnel {
  /** The shortest time-out with which a select spins. A vain spin makes that a tenth late. */
  static final long MIN_TIMEOUT = 10 * Pace.PATIENCE_NANOS;

  /** What a sender gives to the select. */
  static final class Parcel {
    final Chan<?> channel;
    final Object value;

    Parcel(Chan<?> channel, Object value) {
      this.channel = channel;
      this.value = value;
    }
  }

  private final Slot slot = new Slot();
  private final Pace pace = new Pace();
  private final Tally meetings = new Tally();

  /** The select sets this, and anyone clears it, by a race. */
  private boolean open;

  /** How many Gs may wait for a P during this spell: one for each channel. Only the select's. */
  private int inLine;

  /** The select has run a batch of times. It may end a spell or, if it may gain, begin one. */
  void endBatch(@Nullable Case cases, boolean mayGain) {
    long now = System.nanoTime();
    if (open) {
      closeUnlessWorthwhile(now);
      return;
    }
    pace.switchedBatch(now);
    if (mayGain && pace.isDue(Link.round())) {
      inLine = 0;
      for (Case each = cases; each != null; each = each.next) {
        inLine += each.receivesUnbuffered() ? 1 : 0;
      }
      if (Link.passQueueOn(1, inLine)) {
        pace.begin(now);
        open(cases);
      }
    }
  }

  void open(@Nullable Case cases) {
    open = true;
    for (Case each = cases; each != null; each = each.next) {
      if (each.receivesUnbuffered()) {
        each.channel.funnel = this;
      }
    }
  }

  boolean admitsCaller() {
    return open && !Thread.currentThread().isInterrupted();
  }

  /** Null if no sender came within a moment. */
  @Nullable Parcel receive() {
    Parcel parcel = (Parcel) slot.take();
    if (parcel == null) {
      closeUnlessWorthwhile(System.nanoTime());
    }
    return parcel;
  }

  /** False if the value has not been sent. */
  boolean send(Chan<?> channel, Object value) {
    Parcel parcel = new Parcel(channel, value);
    while (admitsCaller() && channel.isQuiet()) {
      if (slot.awaitReceiver(parcel, pace.spinsOnLoads())) {
        // Only meetings earn credit, or a case that is always ready could starve the senders.
        if (meetings.endsBatch()) {
          pace.spunBatch(System.nanoTime());
          takeTurns();
        }
        return true;
      }
      long now = System.nanoTime();
      if (!pace.hasCredit(now)) {
        close(now);
      } else if (!takeTurns()) {
        break;
      }
    }
    if (!open) {
      channel.funnel = null;
    }
    return false;
  }

  /** False if the caller is no G, and so may not spin. */
  private static boolean takeTurns() {
    return Link.hasSparePs() || Link.gosched();
  }

  private void closeUnlessWorthwhile(long now) {
    if (!pace.hasCredit(now) || !Link.passQueueOn(0, inLine)) {
      close(now);
    }
  }

  private void close(long now) {
    if (open) {
      open = false;
      pace.end(now);
    }
  }
}
