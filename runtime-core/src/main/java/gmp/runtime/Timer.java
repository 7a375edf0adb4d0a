package gmp.runtime;

import org.jspecify.annotations.Nullable;

/** Something to do at a deadline. One owner starts and stops a timer, and may start it again. */
public abstract class Timer {
  /** The heap that holds this timer. Written under that heap's lock. */
  volatile @Nullable TimerHeap heap;

  /** Place in the heap. Guarded by the heap's lock. */
  int index;

  protected Timer() {}

  /** Runs on some M's scheduler stack, and so must not block. It may race with a stop. */
  protected abstract void fire();
}
