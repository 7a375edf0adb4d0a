package gmp;

import java.time.Duration;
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
  /**
   * The cases that have a channel, in the order in which the channels are locked. They are linked,
   * since the JIT's set-up of a counted loop costs more than a few steps of it.
   */
  private @Nullable Case first;

  /** The number that the next case gets. */
  private int added;

  /** The time-out or default case, whose action is null if there is neither. */
  private @Nullable Runnable fallback;

  private int fallbackNumber;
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
    if (fallback != null) {
      throw new IllegalStateException("multiple defaults or time-outs in select");
    }
    nanos = Wait.nanos(timeout);
    fallback = action;
    fallbackNumber = added++;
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
    Case ready = pickReady();
    // Most often a case is plainly ready, and only its channel need be locked.
    Object result = ready == null ? null : ready.attemptAlone();
    return ready != null && result != null ? ready.finish(result) : runLocked();
  }

  /** A fair choice among the cases that seem ready, or null if none does. */
  private @Nullable Case pickReady() {
    Case picked = null;
    int found = 0;
    for (Case each = first; each != null; each = each.next) {
      if (each.seemsReady() && (++found == 1 || ThreadLocalRandom.current().nextInt(found) == 0)) {
        picked = each;
      }
    }
    return picked;
  }

  /** Looks at every channel at one instant, and if none is ready, waits on them all. */
  private int runLocked() {
    Waiter leader = nanos > 0 ? newWaiters() : null;
    Case ready;
    Object result;
    acquireAll();
    try {
      do {
        // An attempt fails only after clearing away the waiters of selects that have ended.
        ready = pickReady();
        result = ready == null ? null : ready.attempt();
      } while (ready != null && result == null);
      if (ready == null && leader != null) {
        Waiter waiter = leader;
        for (Case each = first; each != null; each = each.next) {
          waiter = waiter.sibling();
          each.queue.addLast(waiter);
        }
      }
    } finally {
      releaseBefore(null);
    }
    if (ready != null && result != null) {
      return ready.finish(result);
    }
    return leader == null ? runFallback() : await(leader);
  }

  /** A leader, followed by a sibling for each case. */
  private Waiter newWaiters() {
    Waiter leader = new Waiter(AgentLink.fiber(), null);
    Waiter last = leader;
    for (Case each = first; each != null; each = each.next) {
      last = last.addSibling(leader, each.number, each.value);
    }
    return leader;
  }

  private int await(Waiter leader) {
    Wait why = first == null ? Wait.SELECT_NO_CASES : Wait.SELECT;
    boolean settled = false;
    Case winner = null;
    Object received = null;
    try {
      settled = leader.await(why, nanos);
    } finally {
      settled = settled || !leader.cancelSelect();
      int won = settled ? leader.winner() : -1;
      Waiter waiter = leader;
      for (Case each = first; each != null; each = each.next) {
        waiter = waiter.sibling();
        if (each.number == won) { // Its waker has dequeued it.
          winner = each;
          received = waiter.value;
        } else {
          each.channel.withdraw(each.queue, waiter);
        }
      }
    }
    if (winner == null) {
      why.throwIfInterrupted(nanos);
      return runFallback();
    }
    if (winner.value != null) {
      Chan.checkSent(leader.outcome());
    }
    return winner.act(received);
  }

  private int runFallback() {
    Objects.requireNonNull(fallback).run();
    return fallbackNumber;
  }

  /**
   * Locks the channels in order of rank, as Go does by address. A thread that cannot get one lets
   * go of the rest while it waits for that one, so that it never yields or sleeps with a lock held.
   */
  private void acquireAll() {
    for (Case busy = tryAcquireAll(null); busy != null; busy = tryAcquireAll(busy)) {
      busy.channel.acquire();
    }
  }

  /** Null with every lock held, or else the case that was busy, with none held. */
  private @Nullable Case tryAcquireAll(@Nullable Case held) {
    Case ahead = held;
    for (Case each = first; each != null; each = each.next) {
      if (each == ahead) {
        ahead = null;
      } else if (each.locks && !each.channel.tryAcquire()) {
        releaseBefore(each);
        if (ahead != null) {
          ahead.channel.release();
        }
        return each;
      }
    }
    return null;
  }

  private void releaseBefore(@Nullable Case end) {
    for (Case each = first; each != null && each != end; each = each.next) {
      if (each.locks) {
        each.channel.release();
      }
    }
  }

  private Select add(
      @Nullable Chan<?> channel, @Nullable Object value, Consumer<@Nullable Object> action) {
    int number = added++;
    if (channel != null) {
      boolean repeated = false;
      Case before = null;
      for (Case each = first; each != null && each.channel.rank <= channel.rank; each = each.next) {
        repeated |= each.channel == channel;
        before = each;
      }
      Case fresh = new Case(number, channel, !repeated, value, action);
      if (before == null) {
        fresh.next = first;
        first = fresh;
      } else {
        fresh.next = before.next;
        before.next = fresh;
      }
    }
    return this;
  }
}
