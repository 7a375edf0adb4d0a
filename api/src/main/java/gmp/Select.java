package gmp;

import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Go's {@code select}: does exactly one of several channel operations.
 *
 * <pre>{@code
 * new Select()
 *     .receive(jobs, job -> work(job))
 *     .send(heartbeats, "alive", () -> {})
 *     .timeout(Duration.ofSeconds(1), () -> log("idle"))
 *     .run();
 * }</pre>
 *
 * <p>If several cases are ready, each is equally likely. A case whose channel is null is never
 * ready, as in Go. A select may be {@linkplain #run run} many times, by one thread at a time.
 */
public final class Select {
  /** The cases that have a channel, in the order in which the channels are locked. */
  private Case[] cases = new Case[4];

  private int size;

  /** The number that the next case gets. */
  private int added;

  /** The time-out or default case, whose action is null if there is neither. */
  private @Nullable Runnable lastResort;

  private int lastResortNumber;
  private long nanos = Wait.FOREVER;

  /** Makes a select with no cases, which would wait for ever. */
  public Select() {}

  /**
   * Adds {@code case value := <-channel}. A closed channel is always ready.
   *
   * @param <T> the type of the channel's values
   * @param channel the channel, or null for a case that is never ready
   * @param action gets the value, or null if the channel is closed and drained
   * @return this select
   */
  @SuppressWarnings("unchecked")
  public <T> Select receive(@Nullable Chan<T> channel, Consumer<? super @Nullable T> action) {
    Objects.requireNonNull(action, "action");
    return add(channel, null, (Consumer<@Nullable Object>) action);
  }

  /**
   * Adds {@code case channel <- value}. A closed channel is always ready, and makes {@link #run}
   * fail if it is chosen.
   *
   * @param <T> the type of the channel's values
   * @param channel the channel, or null for a case that is never ready
   * @param value what to send; it may be null only if the channel is
   * @param action runs after the value has been sent
   * @return this select
   */
  public <T> Select send(@Nullable Chan<T> channel, T value, Runnable action) {
    Objects.requireNonNull(action, "action");
    if (channel != null) {
      Chan.checkValue(value);
    }
    return add(channel, value, nothing -> action.run());
  }

  /**
   * Adds {@code case <-time.After(timeout)}. The time counts from each {@link #run}.
   *
   * @param timeout the longest wait; none if it is zero or negative
   * @param action runs if no other case has been ready by then
   * @return this select
   * @throws IllegalStateException if there is a time-out or default case already
   */
  public Select timeout(Duration timeout, Runnable action) {
    Objects.requireNonNull(action, "action");
    if (lastResort != null) {
      throw new IllegalStateException("multiple defaults or time-outs in select");
    }
    nanos = Wait.nanos(timeout);
    lastResort = action;
    lastResortNumber = added++;
    return this;
  }

  /**
   * Adds {@code default}.
   *
   * @param action runs if no other case is ready at once
   * @return this select
   * @throws IllegalStateException if there is a time-out or default case already
   */
  public Select orElse(Runnable action) {
    return timeout(Duration.ZERO, action);
  }

  /**
   * Waits until a case is ready, does its operation, and runs its action on the calling thread.
   *
   * @return which case that was, counting from zero in the order that they were added
   * @throws IllegalStateException if the case is a send on a closed channel
   * @throws CancellationException if an interrupt ends the wait
   */
  public int run() {
    // Most often a case is plainly ready, and only its channel need be locked.
    ThreadLocalRandom random = ThreadLocalRandom.current();
    Case ready = pickReady(random);
    Object result = ready == null ? null : ready.attemptAlone();
    return ready != null && result != null ? ready.finish(result) : runLocked(random);
  }

  /** One of the cases that seem ready, each with the same chance. */
  private @Nullable Case pickReady(ThreadLocalRandom random) {
    Case picked = null;
    for (int i = 0, found = 0; i < size; i++) {
      if (cases[i].seemsReady() && (++found == 1 || random.nextInt(found) == 0)) {
        picked = cases[i];
      }
    }
    return picked;
  }

  /** Looks at every channel at one instant, and if none is ready, waits on them all. */
  private int runLocked(ThreadLocalRandom random) {
    Waiter leader = nanos > 0 ? new Waiter(Link.fiber(), null) : null;
    for (int i = 0; leader != null && i < size; i++) {
      cases[i].waiter = new Waiter(leader, i, cases[i].value);
    }
    Case ready;
    Object result;
    acquireAll();
    try {
      do {
        // An attempt fails only after clearing away the waiters of selects that have ended.
        ready = pickReady(random);
        result = ready == null ? null : ready.attempt();
      } while (ready != null && result == null);
      for (int i = 0; ready == null && leader != null && i < size; i++) {
        cases[i].enqueue();
      }
    } finally {
      releaseAll(size, -1);
    }
    if (ready != null && result != null) {
      return ready.finish(result);
    }
    return leader == null ? giveUp() : await(leader);
  }

  private int await(Waiter leader) {
    Wait why = size == 0 ? Wait.SELECT_NO_CASES : Wait.SELECT;
    boolean settled = false;
    Object received = null;
    try {
      settled = leader.await(why, nanos);
    } finally {
      settled = settled || !leader.cancelSelect();
      for (int i = 0; i < size; i++) {
        if (settled && i == leader.winner()) {
          received = cases[i].collect();
        } else {
          cases[i].withdraw();
        }
      }
    }
    if (!settled) {
      why.throwIfInterrupted(nanos);
      return giveUp();
    }
    Case winner = cases[leader.winner()];
    if (winner.value != null) {
      Chan.checkSent(leader.outcome());
    }
    return winner.act(received);
  }

  private int giveUp() {
    Objects.requireNonNull(lastResort).run();
    return lastResortNumber;
  }

  /**
   * Locks the channels in order of rank, as Go does by address. A thread that cannot get one lets
   * go of the rest while it waits for that one, so that it never yields or sleeps with a lock held.
   */
  private void acquireAll() {
    int held = -1;
    for (int i = 0; i < size; i++) {
      if (i != held && cases[i].locks && !cases[i].channel.tryAcquire()) {
        releaseAll(i, held);
        cases[i].channel.acquire();
        held = i;
        i = -1;
      }
    }
  }

  /** Unlocks the cases before {@code end}, and {@code extra}. */
  private void releaseAll(int end, int extra) {
    for (int i = 0; i < size; i++) {
      if ((i < end || i == extra) && cases[i].locks) {
        cases[i].channel.release();
      }
    }
  }

  private Select add(
      @Nullable Chan<?> channel, @Nullable Object value, Consumer<@Nullable Object> action) {
    int number = added++;
    if (channel != null) {
      boolean repeated = false;
      for (int i = 0; i < size; i++) {
        repeated |= cases[i].channel == channel;
      }
      if (size == cases.length) {
        cases = Arrays.copyOf(cases, 2 * size);
      }
      Case fresh = new Case(number, channel, !repeated, value, action);
      int place = size++;
      for (; place > 0 && cases[place - 1].channel.rank > channel.rank; place--) {
        cases[place] = cases[place - 1];
      }
      cases[place] = fresh;
    }
    return this;
  }

  private static final class Case {
    final int number;
    final Chan<?> channel;

    /** False if an earlier case has the same channel, and takes its lock. */
    final boolean locks;

    /** What to send; null for a receive. */
    final @Nullable Object value;

    final Consumer<@Nullable Object> action;
    @Nullable Waiter waiter;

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

    void enqueue() {
      if (waiter != null) {
        queue().addLast(waiter);
      }
    }

    /** For the case that won, whose waker has dequeued it. */
    @Nullable Object collect() {
      Object received = Objects.requireNonNull(waiter).value;
      waiter = null;
      return received;
    }

    void withdraw() {
      channel.withdraw(queue(), Objects.requireNonNull(waiter));
      waiter = null;
    }

    private WaitQueue queue() {
      return value == null ? channel.receivers : channel.senders;
    }
  }
}
