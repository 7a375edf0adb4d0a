package gmp.runtime;

import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A P's lock-free run queue: runnext, and a ring with one producer and many consumers. A consumer
 * reads slots first and claims them afterwards, by moving the head.
 *
 * <p>Claimed slots are not cleared. A stale slot keeps only a G, and a dead G refers to nothing.
 */
final class LocalRunQueue extends Padded implements RunQueueOwner, RunQueueThief {
  static final int CAPACITY = 256;

  private static final AtomicIntegerFieldUpdater<LocalRunQueue> HEAD =
      AtomicIntegerFieldUpdater.newUpdater(LocalRunQueue.class, "head");
  private static final AtomicIntegerFieldUpdater<LocalRunQueue> TAIL =
      AtomicIntegerFieldUpdater.newUpdater(LocalRunQueue.class, "tail");
  private static final AtomicReferenceFieldUpdater<LocalRunQueue, G> NEXT =
      AtomicReferenceFieldUpdater.newUpdater(LocalRunQueue.class, G.class, "next");

  private final @Nullable G[] slots;
  private final GlobalRunQueue overflow;

  /** The oldest filled slot. Anyone moves it, by CAS. */
  private volatile int head;

  /** The next free slot. Writer: the owner. */
  private volatile int tail;

  /** The owner fills it, or an M that had the P an instant ago; anyone empties it. */
  private volatile @Nullable G next;

  /** The capacity is a power of two; tests use a tiny one to reach wrap-around and overflow. */
  LocalRunQueue(int capacity, GlobalRunQueue overflow) {
    this.slots = new G[capacity];
    this.overflow = overflow;
  }

  @Override
  public void push(G g) {
    while (true) {
      int first = head;
      int end = tail;
      if (end - first < slots.length) {
        slots[end & (slots.length - 1)] = g;
        soTail(end + 1);
        return;
      }
      if (spill(g, first)) {
        return;
      }
    }
  }

  /** Go's runqputslow. Fails if a thief has made room meanwhile. */
  private boolean spill(G extra, int first) {
    int half = slots.length / 2;
    if (!HEAD.compareAndSet(this, first, first + half)) {
      return false;
    }
    // Only the owner writes slots, so it may read the claimed ones afterwards.
    overflow.pushOverflow(slots, first, half, extra);
    return true;
  }

  @Override
  public void pushNext(G g) {
    G displaced = NEXT.getAndSet(this, g);
    if (displaced != null) {
      push(displaced);
    }
  }

  @Override
  public @Nullable G pollNext() {
    return next == null ? null : NEXT.getAndSet(this, null);
  }

  @Override
  @SuppressWarnings("NullAway") // The updater takes null.
  public boolean replaceNext(@Nullable G expected, @Nullable G g) {
    return next == expected && NEXT.compareAndSet(this, expected, g);
  }

  @Override
  public @Nullable G poll() {
    while (true) {
      int first = head;
      if (first == tail) {
        return null;
      }
      if (HEAD.compareAndSet(this, first, first + 1)) {
        return at(first);
      }
    }
  }

  @Override
  @DontInline
  public @Nullable G stealHalfFrom(RunQueueThief victim) {
    int end = tail;
    if (head != end) {
      throw new BrokenInvariant("stealing into a ring that is not empty");
    }
    int count = victim.grabHalf(slots, end);
    if (count == 0) {
      return null;
    }
    soTail(end + count - 1);
    return at(end + count - 1);
  }

  @Override
  public int grabHalf(@Nullable G[] into, int at) {
    while (true) {
      int first = head;
      int length = tail - first;
      int count = length - length / 2;
      if (count == 0) {
        return 0;
      }
      if (count > slots.length / 2) {
        continue; // The head moved between the two loads.
      }
      for (int i = 0; i < count; i++) {
        into[(at + i) & (into.length - 1)] = slots[(first + i) & (slots.length - 1)];
      }
      if (HEAD.compareAndSet(this, first, first + count)) {
        return count;
      }
    }
  }

  @Override
  public boolean hasNext() {
    return next != null;
  }

  @Override
  public @Nullable G peekNext() {
    return next;
  }

  @Override
  public @Nullable G peek(int index) {
    return slots[(head + index) & (slots.length - 1)];
  }

  @Override
  public boolean isEmpty() {
    while (true) {
      int first = head;
      int end = tail;
      boolean noNext = next == null;
      if (end == tail) {
        return first == end && noNext;
      }
    }
  }

  @Override
  public int size() {
    int first = head;
    return Math.min(tail - first, slots.length);
  }

  /** A thief that loads this tail also sees the slots filled before it. */
  private void soTail(int end) {
    TAIL.lazySet(this, end);
  }

  private G at(int position) {
    G g = slots[position & (slots.length - 1)];
    if (g == null) {
      throw new BrokenInvariant("an empty slot inside a run queue");
    }
    return g;
  }
}
