package gmp.runtime;

import org.jspecify.annotations.Nullable;

/** A local run queue as any thread may use it. */
interface RunQueueThief {
  /**
   * Go's runqgrab: claims the older half of the ring, rounded up, and copies it into the ring
   * {@code into} from position {@code at} on.
   *
   * @return the number of Gs claimed
   */
  int grabHalf(@Nullable G[] into, int at);

  /** Whether runnext holds a G. */
  boolean hasNext();

  /** The G in runnext a moment ago. */
  @Nullable G peekNext();

  /** The G that was so far from the front of the ring a moment ago, or else any G. */
  @Nullable G peek(int index);

  /** Takes runnext. */
  @Nullable G pollNext();

  /** Sets runnext if it is as expected. A caller that fills it must see to it that the G runs. */
  boolean replaceNext(@Nullable G expected, @Nullable G g);

  /** Go's runqempty: false throughout the time that a G moves from runnext to the ring. */
  boolean isEmpty();

  /** The length of the ring a moment ago. */
  int size();
}
