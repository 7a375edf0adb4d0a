package gmp.runtime;

import org.jspecify.annotations.Nullable;

/** The FIFO that all Ps share, linked through the Gs so that queueing allocates nothing. */
final class GlobalRunQueue {
  private static final int MAX_BATCH = LocalRunQueue.CAPACITY / 2;

  private @Nullable G head;
  private @Nullable G tail;

  /** Written under the lock. The volatile store is the fence that a producer needs before wakeP. */
  private volatile int size;

  /** The last of the urgent Gs, which are all at the front. Written under the lock. */
  private volatile @Nullable G lastUrgent;

  /** Times that the queue has run empty. Sysmon peeks. */
  int drains;

  /** Times that the lock was taken. */
  long lockUses;

  int size() {
    return size;
  }

  boolean isEmpty() {
    return size == 0;
  }

  boolean hasUrgent() {
    return lastUrgent != null;
  }

  /** Queues a G ahead of all but the urgent ones. */
  synchronized void pushUrgent(G g) {
    pushChainFirst(g, g, 1);
    lastUrgent = g;
  }

  void push(G g) {
    pushChain(g, g, 1);
  }

  /** Appends {@code count} Gs that are already linked from {@code first} to {@code last}. */
  synchronized void pushChain(G first, G last, int count) {
    lockUses++;
    last.link = null;
    if (tail == null) {
      head = first;
    } else {
      tail.link = first;
    }
    tail = last;
    size = size + count;
  }

  /** As {@link #pushChain}, but at the front, behind any urgent Gs. */
  synchronized void pushChainFirst(G first, G last, int count) {
    lockUses++;
    G before = lastUrgent;
    last.link = before == null ? head : before.link;
    if (last.link == null) {
      tail = last;
    }
    if (before == null) {
      head = first;
    } else {
      before.link = first;
    }
    size = size + count;
  }

  /** Go's globrunqget. */
  @Nullable G poll() {
    return size == 0 ? null : unlink(1);
  }

  /** Go's globrunqgetbatch: returns one G, and moves the rest of a fair share to {@code mine}. */
  @Nullable G pollBatch(RunQueueOwner mine, int procs, int room) {
    int length = size;
    if (length == 0) {
      return null;
    }
    G first = unlink(Math.min(length / procs + 1, Math.min(MAX_BATCH, room + 1)));
    if (first != null) {
      G rest = first.link;
      first.link = null;
      while (rest != null) {
        G g = rest;
        rest = g.link;
        g.link = null;
        mine.push(g);
      }
    }
    return first;
  }

  /** Takes the oldest G that has an M of its own, for when no other M can be had. */
  synchronized @Nullable G pollBound() {
    G before = null;
    for (G g = head; g != null; before = g, g = g.link) {
      if (g.boundM != null) {
        cut(before, g, 1);
        return g;
      }
    }
    return null;
  }

  private synchronized @Nullable G unlink(int most) {
    lockUses++;
    G first = head;
    if (first == null) {
      return null;
    }
    G last = first;
    int count = 1;
    for (G g = first.link; g != null && count < most; g = g.link) {
      last = g;
      count++;
    }
    cut(null, last, count);
    return first;
  }

  /** Removes the {@code count} Gs that follow {@code before} and end with {@code last}. */
  private synchronized void cut(@Nullable G before, G last, int count) {
    for (G g = before == null ? head : before.link;
        lastUrgent != null && g != null && g != last.link;
        g = g.link) {
      if (g == lastUrgent) {
        lastUrgent = before;
      }
    }
    if (before == null) {
      head = last.link;
    } else {
      before.link = last.link;
    }
    if (tail == last) {
      tail = before;
    }
    last.link = null;
    if (head == null) {
      drains++;
    }
    size = size - count;
  }
}
