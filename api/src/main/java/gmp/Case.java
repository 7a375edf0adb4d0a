package gmp;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A send or a receive that a {@link Select} may do. */
final class Case {
  final int number;
  final Chan<?> channel;

  /** False if an earlier case has the same channel, and takes its lock. */
  final boolean locks;

  /** What to send; null for a receive. */
  final @Nullable Object value;

  final Consumer<@Nullable Object> action;

  /** Where the case waits. */
  final WaitQueue queue;

  @Nullable Case next;

  Case(
      int number,
      Chan<?> channel,
      boolean locks,
      @Nullable Object value,
      Consumer<@Nullable Object> action) {
    this.number = number;
    this.channel = channel;
    this.locks = locks;
    this.value = value;
    this.action = action;
    this.queue = value == null ? channel.receivers : channel.senders;
  }

  boolean seemsReady() {
    return value == null ? channel.seemsReadyToReceive() : channel.seemsReadyToSend();
  }

  /** With the channel locked. Null if the case is not ready, else for {@link #finish}. */
  @Nullable Object attempt() {
    return value == null ? channel.poll() : channel.offer(value);
  }

  @Nullable Object attemptAlone() {
    channel.acquire();
    try {
      return attempt();
    } finally {
      channel.release();
    }
  }

  int finish(Object result) {
    if (value == null) {
      return act(Chan.finishReceive(result));
    }
    Chan.finishSend(result);
    return act(null);
  }

  int act(@Nullable Object received) {
    action.accept(received);
    return number;
  }
}
