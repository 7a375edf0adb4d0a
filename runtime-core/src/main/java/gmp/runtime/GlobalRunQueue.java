package gmp.runtime;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The FIFO that all Ps share. It is a ring, where Go's is linked through the Gs: following a link
 * to a G that another CPU has queued is a cache miss, and a batch would take one after another with
 * the lock held.
 */
final class GlobalRunQueue {
  private static final int MAX_BATCH = LocalRunQueue.CAPACITY / 2;

  /** Its length is a power of two. */
  private @Nullable G[] slots = new G[LocalRunQueue.CAPACITY];

  /** The position of the oldest G. Positions wrap round. */
  private int head;

  /** Written under the lock. The volatile store is the fence that a producer needs before wakeP. */
  private volatile int size;

  /** The number of urgent Gs, which are all at the front. Written under the lock. */
  private volatile int urgent;

  /** Times that the queue has run empty. Sysmon peeks. */
  int drains;

  int size() {
    return size;
  }

  boolean isEmpty() {
    return size == 0;
  }

  boolean hasUrgent() {
    return urgent > 0;
  }

  /** Makes room for {@code count} Gs in all, so that queueing them will need no memory. */
  synchronized void reserve(int count) {
    if (count > slots.length) {
      @Nullable G[] larger = new G[Integer.highestOneBit(count - 1) << 1];
      for (int i = 0; i < size; i++) {
        larger[i] = get(i);
      }
      slots = larger;
      head = 0;
    }
  }

  /** Queues a G ahead of all but the urgent ones. */
  synchronized void pushUrgent(G g) {
    pushChainFirst(g, 1);
    urgent = urgent + 1;
  }

  void push(G g) {
    pushChain(g, 1);
  }

  /** Appends the first {@code count} Gs of a chain, and unlinks them. */
  synchronized void pushChain(G first, int count) {
    reserve(size + count);
    setChain(size, first, count);
    size = size + count;
  }

  /** As {@link #pushChain}, but at the front, behind any urgent Gs. */
  synchronized void pushChainFirst(G first, int count) {
    reserve(size + count);
    head -= count;
    for (int i = 0; i < urgent; i++) {
      set(i, get(i + count));
    }
    setChain(urgent, first, count);
    size = size + count;
  }

  /** Appends {@code count} Gs of a P's ring, from position {@code first}, and then one more. */
  synchronized void pushOverflow(@Nullable G[] ring, int first, int count, G extra) {
    reserve(size + count + 1);
    int end = size;
    for (int i = 0; i < count; i++) {
      set(end + i, ring[(first + i) & (ring.length - 1)]);
    }
    set(end + count, extra);
    size = end + count + 1;
  }

  /** The G that is so far from the front, if there are that many. */
  synchronized @Nullable G peek(int index) {
    return index < size ? get(index) : null;
  }

  /** Go's globrunqget. */
  @Nullable G poll() {
    return size == 0 ? null : take(1, null);
  }

  /** Go's globrunqgetbatch: returns one G, and moves the rest of a fair share to {@code mine}. */
  @Nullable G pollBatch(RunQueueOwner mine, int procs, int room) {
    int length = size;
    return length == 0
        ? null
        : take(Math.min(length / procs + 1, Math.min(MAX_BATCH, room + 1)), mine);
  }

  /** Takes the oldest G that has an M of its own, for when no other M can be had. */
  synchronized @Nullable G pollBound() {
    for (int index = 0; index < size; index++) {
      G g = get(index);
      if (g.boundM != null) {
        for (int i = index; i > 0; i--) {
          set(i, get(i - 1));
        }
        dropFirst(1, index < urgent ? 1 : 0);
        return g;
      }
    }
    return null;
  }

  private synchronized @Nullable G take(int most, @Nullable RunQueueOwner rest) {

    int count = Math.min(most, size);
    if (count == 0) {
      return null;
    }
    G first = get(0);
    for (int i = 1; rest != null && i < count; i++) {
      rest.push(get(i));
    }
    dropFirst(count, Math.min(count, urgent));
    return first;
  }

  private synchronized void dropFirst(int count, int urgentOnes) {
    for (int i = 0; i < count; i++) {
      set(i, null);
    }
    head += count;
    if (urgentOnes > 0) {
      urgent = urgent - urgentOnes;
    }
    if (count == size) {
      drains++;
    }
    size = size - count;
  }

  private void setChain(int index, G first, int count) {
    G g = first;
    for (int i = 0; i < count; i++) {
      set(index + i, Objects.requireNonNull(g));
      G next = g.link;
      g.link = null;
      g = next;
    }
  }

  private G get(int index) {
    return Objects.requireNonNull(slots[(head + index) & (slots.length - 1)]);
  }

  private void set(int index, @Nullable G g) {
    slots[(head + index) & (slots.length - 1)] = g;
  }
}
