package gmp.runtime;

import org.jspecify.annotations.Nullable;

/**
 * The Ms that sleep until they are given a P. The newest is woken first, so that those which are
 * not needed stay idle for long enough to end. Guarded by the dispatcher's lock.
 */
final class IdleMs {
  private @Nullable M newest;
  private int count;

  int count() {
    return count;
  }

  void push(M m) {
    m.link = newest;
    if (newest != null) {
      newest.newerIdle = m;
    }
    newest = m;
    count++;
  }

  @Nullable M pop() {
    M m = newest;
    return m != null && remove(m) ? m : null;
  }

  /** Takes {@code m} off the list, and says whether it was there. */
  boolean remove(M m) {
    M newer = m.newerIdle;
    M older = m.link;
    if (newer != null) {
      newer.link = older;
    } else if (newest == m) {
      newest = older;
    } else {
      return false;
    }
    if (older != null) {
      older.newerIdle = newer;
    }
    m.link = null;
    m.newerIdle = null;
    count--;
    return true;
  }
}
