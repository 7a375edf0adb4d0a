package gmp.runtime;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The runnable Gs of one group, in two lines: those that have just woken, and those that compute.
 * They are linked through the Gs, so that a group needs no memory for them and any one can leave.
 */
final class GroupQueue {
  /** Where a G joins. */
  static final int WOKEN = 0;

  static final int FIRST_WOKEN = 1;
  static final int BUSY = 2;
  static final int FIRST_BUSY = 3;

  private final GroupMask ready;
  private final int index;

  /** The first G of each line, which is a ring. */
  private final @Nullable G[] heads = new G[2];

  private boolean closed;
  private boolean marked;

  // Written under the lock.
  private volatile int size;
  private volatile int woken;

  /** Gs taken from the busy line. Sysmon peeks. */
  int busyTurns;

  /** Sysmon sets this when the busy line has not moved for a slice. */
  volatile boolean busyOverdue;

  GroupQueue(GroupMask ready, int index) {
    this.ready = ready;
    this.index = index;
  }

  int size() {
    return size;
  }

  int woken() {
    return woken;
  }

  synchronized void push(G g, int place) {
    int line = place / 2;
    G head = heads[line];
    G last = head == null ? null : head.ahead;
    if (head == null || last == null) {
      g.ahead = g;
      g.behind = g;
    } else {
      g.ahead = last;
      g.behind = head;
      last.behind = g;
      head.ahead = g;
    }
    if (head == null || place == FIRST_WOKEN || place == FIRST_BUSY) {
      heads[line] = g;
    }
    g.line = line;
    g.queuedIn = this;
    count(line, 1);
  }

  /** The next G, unless the queue is closed. */
  synchronized @Nullable G poll() {
    boolean owed = busyOverdue && heads[1] != null;
    G g = closed ? null : heads[owed || heads[0] == null ? 1 : 0];
    if (g != null) {
      unlink(g);
      g.inOwedTurn = owed;
      if (g.line == 1) {
        g.inLongTurn = true;
        busyTurns++;
        busyOverdue = false;
      }
    }
    return g;
  }

  /** Takes the first G that has an M of its own, for when no other M can be had. */
  synchronized @Nullable G pollBound() {
    for (int i = 0; i < heads.length && !closed; i++) {
      int line = busyOverdue ? 1 - i : i;
      for (G g = heads[line]; g != null; g = after(g)) {
        if (g.boundM != null) {
          unlink(g);
          busyOverdue &= line == 0;
          return g;
        }
      }
    }
    return null;
  }

  /** Takes {@code g} out, if it is here. The caller must then queue it elsewhere. */
  synchronized boolean remove(G g) {
    boolean here = g.queuedIn == this;
    if (here) {
      unlink(g);
    }
    return here;
  }

  /** A closed queue keeps its Gs, and looks empty to the Ps. */
  synchronized void close(boolean close) {
    closed = close;
    mark();
  }

  /** Adds its fibers to a list, until that has {@code most}. */
  synchronized void list(List<Fiber> into, int most) {
    for (G head : heads) {
      for (G g = head; g != null && into.size() < most; g = after(g)) {
        into.add(g.liveFiber());
      }
    }
  }

  private @Nullable G after(G g) {
    return g.behind == heads[g.line] ? null : g.behind;
  }

  private void unlink(G g) {
    G ahead = g.ahead;
    G behind = g.behind;
    if (ahead == null || behind == null) {
      throw new BrokenInvariant("G" + g.id + " is in no line of its group's queue");
    }
    ahead.behind = behind;
    behind.ahead = ahead;
    if (heads[g.line] == g) {
      heads[g.line] = behind == g ? null : behind;
    }
    g.ahead = null;
    g.behind = null;
    g.queuedIn = null;
    count(g.line, -1);
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Under the lock.
  private void count(int line, int change) {
    if (line == 0) {
      woken = woken + change;
    }
    size = size + change;
    mark();
  }

  private void mark() {
    boolean offers = size > 0 && !closed;
    if (offers != marked) {
      marked = offers;
      ready.set(index, offers);
    }
  }
}
