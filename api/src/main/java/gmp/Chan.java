package gmp;

import java.time.Duration;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Go's channel: a queue of values that are never null, which its senders can close.
 *
 * <p>Values arrive in the order sent, and threads that wait are served in the order that they came.
 * A value goes straight to a waiting receiver, which then runs next on the sender's P. Where Go
 * panics, a method throws {@link IllegalStateException} with Go's message.
 *
 * @param <T> the type of the values
 */
public final class Chan<T> extends SpinLocked implements Iterable<T> {
  /** The most slots that a buffer starts with; it grows on demand. */
  private static final int FIRST_SLOTS = 256;

  private static final @Nullable Object[] NO_SLOTS = {};

  // Results of offer and poll.
  private static final Object BUFFERED = new Object();
  private static final Object CLOSED = new Object();

  /** The order in which a select locks its channels. A tie does no harm. */
  final int rank = ThreadLocalRandom.current().nextInt();

  private final int capacity;

  // The rest is guarded by the lock.
  final WaitQueue senders = new WaitQueue();
  final WaitQueue receivers = new WaitQueue();
  private @Nullable Object[] slots;
  private int head;
  private int count;
  private boolean closed;

  /** Makes an unbuffered channel, on which a send waits for its receive. */
  public Chan() {
    this(0);
  }

  /**
   * Makes a channel: Go's {@code make(chan T, capacity)}.
   *
   * @param capacity how many values may wait for a receiver; zero for an unbuffered channel
   * @throws IllegalArgumentException if the capacity is negative
   */
  public Chan(int capacity) {
    if (capacity < 0) {
      throw new IllegalArgumentException("negative channel capacity: " + capacity);
    }
    this.capacity = capacity;
    this.slots = capacity == 0 ? NO_SLOTS : new Object[Math.min(capacity, FIRST_SLOTS)];
  }

  /**
   * Sends a value, waiting for a receiver or for room in the buffer.
   *
   * @param value what to send
   * @throws NullPointerException if the value is null
   * @throws IllegalStateException if the channel is closed, or is closed during the wait
   * @throws CancellationException if an interrupt ends the wait
   */
  public void send(T value) {
    checkValue(value);
    if (!tryAppend(value)) {
      put(value, Wait.FOREVER);
    }
  }

  /**
   * Sends a value if that needs no wait.
   *
   * @param value what to send
   * @return whether it was sent
   * @throws NullPointerException if the value is null
   * @throws IllegalStateException if the channel is closed
   */
  public boolean trySend(T value) {
    return put(value, 0);
  }

  /**
   * Sends a value, waiting for a limited time.
   *
   * @param value what to send
   * @param timeout the longest wait; none if it is zero or negative
   * @return whether it was sent
   * @throws NullPointerException if the value is null
   * @throws IllegalStateException if the channel is closed, or is closed during the wait
   * @throws CancellationException if an interrupt ends the wait
   */
  public boolean trySend(T value, Duration timeout) {
    return put(value, Wait.nanos(timeout));
  }

  /**
   * Receives a value, waiting for one.
   *
   * @return the value, or null once the channel is closed and drained
   * @throws CancellationException if an interrupt ends the wait
   */
  @SuppressWarnings("unchecked")
  public @Nullable T receive() {
    Object value = tryRemove();
    return value != null ? (T) value : take(Wait.FOREVER);
  }

  /**
   * Receives a value if that needs no wait.
   *
   * @return the value, or null if there is none; {@link #isDrained} says whether one can still come
   */
  public @Nullable T tryReceive() {
    return take(0);
  }

  /**
   * Receives a value, waiting for a limited time.
   *
   * @param timeout the longest wait; none if it is zero or negative
   * @return the value, or null if there is none; {@link #isDrained} says whether one can still come
   * @throws CancellationException if an interrupt ends the wait
   */
  public @Nullable T tryReceive(Duration timeout) {
    return take(Wait.nanos(timeout));
  }

  /**
   * Says that nothing more will be sent. Buffered values can still be received. Waiting receivers
   * get null, and waiting senders fail.
   *
   * @throws IllegalStateException if the channel is closed already
   */
  public void close() {
    boolean wasClosed;
    Waiter wokenReceivers;
    Waiter wokenSenders;
    acquire();
    try {
      wasClosed = closed;
      closed = true;
      wokenReceivers = receivers.settleAll(Waiter.CLOSED);
      wokenSenders = senders.settleAll(Waiter.CLOSED);
    } finally {
      release();
    }
    if (wasClosed) {
      throw new IllegalStateException("close of closed channel");
    }
    Waiter.wakeAll(wokenReceivers);
    Waiter.wakeAll(wokenSenders);
  }

  /**
   * Says whether the channel has been closed.
   *
   * @return whether every send will fail
   */
  public boolean isClosed() {
    acquire();
    boolean result = closed;
    release();
    return result;
  }

  /**
   * Says whether the channel is closed and its buffer is empty.
   *
   * @return whether every receive will give null
   */
  public boolean isDrained() {
    return isClosed() && size() == 0;
  }

  /**
   * Go's {@code len}.
   *
   * @return the number of values in the buffer
   */
  public int size() {
    acquire();
    int result = count;
    release();
    return result;
  }

  /**
   * Go's {@code cap}.
   *
   * @return the most values that the buffer holds
   */
  public int capacity() {
    return capacity;
  }

  /**
   * Go's {@code range}: receives until the channel is closed and drained.
   *
   * @return an iterator whose {@code hasNext} does a {@link #receive}
   */
  @Override
  public Iterator<T> iterator() {
    return new Iterator<>() {
      private @Nullable T received;

      @Override
      public boolean hasNext() {
        if (received == null) {
          received = receive();
        }
        return received != null;
      }

      @Override
      public T next() {
        T value = received != null ? received : receive();
        if (value == null) {
          throw new NoSuchElementException("the channel is closed and drained");
        }
        received = null;
        return value;
      }
    };
  }

  /** The usual send to a buffer, kept apart so that it is small enough to inline. */
  private boolean tryAppend(Object value) {
    if (count >= capacity || !receivers.isEmpty()) {
      return false;
    }
    acquire();
    try {
      boolean room = count < capacity && !closed && receivers.isEmpty();
      if (room) {
        append(value);
      }
      return room;
    } finally {
      release();
    }
  }

  /** The usual receive from a buffer, kept apart for the same reason. */
  private @Nullable Object tryRemove() {
    if (count == 0 || !senders.isEmpty()) {
      return null;
    }
    acquire();
    try {
      return count > 0 && senders.isEmpty() ? removeOldest() : null;
    } finally {
      release();
    }
  }

  private boolean put(T value, long nanos) {
    checkValue(value);
    Waiter self = null;
    Object result;
    do {
      if (nanos > 0 && !seemsReadyToSend()) {
        self = new Waiter(AgentLink.fiber(), value);
      }
      acquire();
      try {
        result = offer(value);
        if (result == null && self != null) {
          senders.addLast(self);
        }
      } finally {
        release();
      }
    } while (result == null && self == null && nanos > 0);
    if (result != null) {
      finishSend(result);
      return true;
    }
    if (self == null || !awaitIn(senders, self, Wait.CHAN_SEND, nanos)) {
      return false;
    }
    checkSent(self.outcome());
    return true;
  }

  @SuppressWarnings("unchecked")
  private @Nullable T take(long nanos) {
    Waiter self = null;
    Object result;
    do {
      if (nanos > 0 && !seemsReadyToReceive()) {
        self = new Waiter(AgentLink.fiber(), null);
      }
      acquire();
      try {
        result = poll();
        if (result == null && self != null) {
          receivers.addLast(self);
        }
      } finally {
        release();
      }
    } while (result == null && self == null && nanos > 0);
    if (result != null) {
      return (T) finishReceive(result);
    }
    return self != null && awaitIn(receivers, self, Wait.CHAN_RECEIVE, nanos)
        ? (T) self.value
        : null;
  }

  /** Without the lock, a hint that {@link #offer} would succeed. */
  boolean seemsReadyToSend() {
    return count < capacity || !receivers.isEmpty() || closed;
  }

  /** Without the lock, a hint that {@link #poll} would succeed. */
  boolean seemsReadyToReceive() {
    return count > 0 || !senders.isEmpty() || closed;
  }

  /** The locked half of a send: null if it must wait, else something for {@link #finishSend}. */
  @Nullable Object offer(Object value) {
    if (closed) {
      return CLOSED;
    }
    for (Waiter receiver = receivers.poll(); receiver != null; receiver = receivers.poll()) {
      receiver.value = value;
      if (receiver.settle(Waiter.DONE)) {
        return receiver;
      }
    }
    if (count == capacity) {
      return null;
    }
    append(value);
    return BUFFERED;
  }

  static void finishSend(Object offered) {
    if (offered instanceof Waiter receiver) {
      receiver.wake();
    } else if (offered == CLOSED) {
      checkSent(Waiter.CLOSED);
    }
  }

  /** The locked half of a receive: null if it must wait, else for {@link #finishReceive}. */
  @Nullable Object poll() {
    for (Waiter sender = senders.poll(); sender != null; sender = senders.poll()) {
      if (sender.settle(Waiter.DONE)) {
        if (count > 0) {
          // The buffer is full: the sender's value goes in, and its waiter carries the oldest out.
          Object oldest = removeOldest();
          append(sender.value);
          sender.value = oldest;
        }
        return sender;
      }
    }
    return count > 0 ? removeOldest() : closed ? CLOSED : null;
  }

  static @Nullable Object finishReceive(Object polled) {
    if (polled instanceof Waiter sender) {
      sender.wake();
      return sender.value;
    }
    return polled == CLOSED ? null : polled;
  }

  static void checkValue(Object value) {
    Objects.requireNonNull(value, "send of null, which is how a receiver learns of a close");
  }

  static void checkSent(int outcome) {
    if (outcome == Waiter.CLOSED) {
      throw new IllegalStateException("send on closed channel");
    }
  }

  private void append(@Nullable Object value) {
    if (count == slots.length) {
      grow();
    }
    int beforeWrap = slots.length - head;
    slots[count < beforeWrap ? head + count : count - beforeWrap] = value;
    count++;
  }

  private @Nullable Object removeOldest() {
    Object oldest = slots[head];
    slots[head] = null;
    head = head + 1 == slots.length ? 0 : head + 1;
    count--;
    return oldest;
  }

  private void grow() {
    @Nullable Object[] larger = new Object[count > capacity / 2 ? capacity : 2 * count];
    for (int i = 0, from = head; i < count; i++, from = from + 1 == count ? 0 : from + 1) {
      larger[i] = slots[from];
    }
    slots = larger;
    head = 0;
  }
}
