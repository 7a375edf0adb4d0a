package gmp.explore.control;

/** The kinds of step. */
public enum Op {
  READ,
  VOLATILE_READ,
  ELEMENT_READ,
  WRITE,
  /** Some rounds of a loop that takes no other steps. */
  COMPUTE,
  /** A call from the program to the JDK. */
  CALL,
  /** Entering a monitor, or the workings of a lock. */
  LOCK,
  /** Waking or starting another thread. */
  WAKE,
  /** {@code Thread.yield} and its like, after which another thread should run. */
  YIELD,
  CLOCK,
  /** The start of a wait. */
  WAIT
}
