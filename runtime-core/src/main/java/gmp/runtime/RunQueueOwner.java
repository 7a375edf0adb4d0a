package gmp.runtime;

import org.jspecify.annotations.Nullable;

/** A local run queue as its P's owner uses it. */
interface RunQueueOwner {
  /** Go's runqput. A full ring spills its older half to the global queue. */
  void push(G g);

  /** Go's runqput with next: {@code g} runs first, and the G that it displaces goes last. */
  void pushNext(G g);

  /** Takes runnext. */
  @Nullable G pollNext();

  /** Takes the oldest G of the ring. */
  @Nullable G poll();

  /** Go's runqsteal: moves half of the victim's ring into this empty one, and returns one G. */
  @Nullable G stealHalfFrom(RunQueueThief victim);
}
