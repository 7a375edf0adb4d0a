package gmp;

import org.jspecify.annotations.Nullable;

/**
 * A busy unbuffered channel's {@link Slot}, and the {@link Pace} that says when it is open.
 *
 * <p>A thread in the lane has not begun to wait, as far as the channel knows. It comes here only
 * while the channel is open and nobody waits in it, so a meeting overtakes nobody and precedes any
 * close. If it meets nobody, it takes the usual path.
 */
final class Lane {
  private final Slot slot = new Slot();
  private final Pace pace = new Pace();
  private final Tally sends = new Tally();
  private final Tally receives = new Tally();

  /** False if the value has not been sent. */
  boolean send(Chan<?> channel, Object value) {
    while (channel.mayUseLane()) {
      boolean sent = slot.give(value);
      if (!sent || sends.endsBatch()) {
        closeUnlessWorthwhile(channel, System.nanoTime());
      }
      if (sent) {
        return true;
      }
    }
    return false;
  }

  /** Null if nothing has been received. */
  @Nullable Object receive(Chan<?> channel) {
    if (receives.endsBatch()) {
      endBatch(channel);
    }
    if (!channel.laneOpen && pace.isDue(Link.round()) && Link.hasSparePs()) {
      pace.begin(System.nanoTime());
      channel.laneOpen = true;
    }
    while (channel.mayUseLane()) {
      Object value = slot.awaitSender(pace.spinsOnLoads());
      if (value != null) {
        return value;
      }
      closeUnlessWorthwhile(channel, System.nanoTime());
    }
    return null;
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
