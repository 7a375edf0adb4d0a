package gmp;

import org.jspecify.annotations.Nullable;

/** Waiters in order of arrival. Its owner's {@link SpinLocked lock} guards it. */
final class WaitQueue {
  private @Nullable Waiter first;
  private @Nullable Waiter last;

  /** Without the lock, this is a hint. */
  boolean isEmpty() {
    return first == null;
  }

  boolean hasSeveral() {
    return first != last;
  }

  void addLast(Waiter waiter) {
    Waiter tail = last;
    if (tail == null) {
      first = waiter;
    } else {
      waiter.previous = tail;
      tail.next = waiter;
    }
    last = waiter;
  }

  void addFirst(Waiter waiter) {
    Waiter head = first;
    if (head == null) {
      last = waiter;
    } else {
      waiter.next = head;
      head.previous = waiter;
    }
    first = waiter;
  }

  @Nullable Waiter poll() {
    Waiter head = first;
    if (head != null) {
      unlink(head);
    }
    return head;
  }

  /** Says whether the waiter was still here. */
  boolean remove(Waiter waiter) {
    boolean present = waiter.previous != null || first == waiter;
    if (present) {
      unlink(waiter);
    }
    return present;
  }

  /** Empties the queue, and returns those that it settled, oldest first, chained by their next. */
  @Nullable Waiter settleAll(int kind) {
    Waiter chain = null;
    for (Waiter each = last; each != null; each = last) {
      unlink(each);
      if (each.settle(kind)) {
        each.next = chain;
        chain = each;
      }
    }
    return chain;
  }

  private void unlink(Waiter waiter) {
    Waiter before = waiter.previous;
    Waiter after = waiter.next;
    if (before == null) {
      first = after;
    } else {
      before.next = after;
      waiter.previous = null;
    }
    if (after == null) {
      last = before;
    } else {
      after.previous = before;
      waiter.next = null;
    }
  }
}
