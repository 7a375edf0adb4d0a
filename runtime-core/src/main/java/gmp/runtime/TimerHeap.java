package gmp.runtime;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A P's timers: a locked 4-ary min-heap. Deadlines have an array of their own, so that sifting
 * reads one cache line a level.
 *
 * <p>Go marks a stopped timer and sweeps it later. Here it is removed at once, since it refers to a
 * thread that the program expects to be collectable.
 */
final class TimerHeap extends Padded {
  private static final int ARITY = 4;
  private static final int MIN_CAPACITY = 16;

  private long[] deadlines = new long[MIN_CAPACITY];
  private @Nullable Timer[] timers = new Timer[MIN_CAPACITY];
  private int size;

  /** Where timers go now that this heap's P has been removed. */
  private @Nullable TimerHeap successor;

  /** The earliest deadline. Written under the lock. */
  private volatile long wakeTime = Scheduler.NEVER;

  private final PMask timed;
  private final int id;

  /** The heap keeps bit {@code id} of the mask set while it has a timer. */
  TimerHeap(PMask timed, int id) {
    this.timed = timed;
    this.id = id;
  }

  /** Called as the P goes idle, and not at each removal, since all Ps share the mask. */
  void unmarkIfEmpty() {
    if (wakeTime == Scheduler.NEVER && timed.has(id)) {
      synchronized (this) {
        // A removed P's id may be another's by now.
        if (size == 0 && successor == null) {
          timed.set(id, false);
        }
      }
    }
  }

  long wakeTime() {
    return wakeTime;
  }

  synchronized int size() {
    return size;
  }

  /** Adds a timer that is in no heap, and says whether it is now the earliest. */
  boolean add(Timer timer, long deadline) {
    TimerHeap next;
    synchronized (this) {
      next = successor;
      if (next == null) {
        if (size == timers.length) {
          resize(size * 2);
        }
        if (size == 0) {
          timed.set(id, true);
        }
        timer.heap = this;
        siftUp(size++, timer, deadline);
        publishWakeTime();
        return timer.index == 0;
      }
    }
    return next.add(timer, deadline);
  }

  /** Takes the timer out of whichever heap has it, and says whether one did. */
  static boolean remove(Timer timer) {
    for (TimerHeap heap = timer.heap; heap != null; heap = timer.heap) {
      synchronized (heap) {
        if (timer.heap == heap) {
          heap.removeAt(timer.index);
          timer.heap = null;
          return true;
        }
      }
    }
    return false;
  }

  /** Fires the timers due by {@code now}, each with the heap unlocked, and says whether any was. */
  boolean fireDue(long now) {
    boolean fired = false;
    while (wakeTime <= now) {
      Timer due = pollDue(now);
      if (due != null) {
        due.fire();
        fired = true;
      }
    }
    return fired;
  }

  /** Moves every timer, and every later one, to {@code survivor}. The world is stopped. */
  synchronized void moveAllTo(TimerHeap survivor) {
    // Two heaps are locked only here: a removed P's heap, then a survivor's, never the reverse.
    successor = survivor;
    while (size > 0) {
      Timer last = timerAt(size - 1);
      long deadline = deadlines[size - 1];
      removeAt(size - 1);
      survivor.add(last, deadline);
    }
  }

  private synchronized @Nullable Timer pollDue(long now) {
    if (size == 0 || deadlines[0] > now) {
      return null;
    }
    Timer due = timerAt(0);
    removeAt(0);
    due.heap = null;
    return due;
  }

  private void removeAt(int index) {
    Timer last = timerAt(--size);
    long deadline = deadlines[size];
    timers[size] = null;
    if (index < size) {
      if (index > 0 && deadline < deadlines[(index - 1) / ARITY]) {
        siftUp(index, last, deadline);
      } else {
        siftDown(index, last, deadline);
      }
    }
    publishWakeTime();
  }

  private void siftUp(int hole, Timer timer, long deadline) {
    while (hole > 0) {
      int parent = (hole - 1) / ARITY;
      if (deadlines[parent] <= deadline) {
        break;
      }
      place(hole, timerAt(parent), deadlines[parent]);
      hole = parent;
    }
    place(hole, timer, deadline);
  }

  private void siftDown(int hole, Timer timer, long deadline) {
    for (int first = hole * ARITY + 1; first < size; first = hole * ARITY + 1) {
      int least = first;
      int end = Math.min(first + ARITY, size);
      for (int child = first + 1; child < end; child++) {
        if (deadlines[child] < deadlines[least]) {
          least = child;
        }
      }
      if (deadlines[least] >= deadline) {
        break;
      }
      place(hole, timerAt(least), deadlines[least]);
      hole = least;
    }
    place(hole, timer, deadline);
  }

  private void place(int index, Timer timer, long deadline) {
    timers[index] = timer;
    deadlines[index] = deadline;
    timer.index = index;
  }

  private void publishWakeTime() {
    long earliest = size == 0 ? Scheduler.NEVER : deadlines[0];
    if (wakeTime != earliest) {
      wakeTime = earliest;
    }
  }

  /** Allocates both arrays before it changes either, in case memory runs out. */
  private void resize(int capacity) {
    long[] moreDeadlines = Arrays.copyOf(deadlines, capacity);
    timers = Arrays.copyOf(timers, capacity);
    deadlines = moreDeadlines;
  }

  private Timer timerAt(int index) {
    Timer timer = timers[index];
    if (timer == null) {
      throw new BrokenInvariant("an empty slot inside a timer heap");
    }
    return timer;
  }
}
