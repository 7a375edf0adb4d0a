package gmp.runtime;

/** Why a G leaves its M. */
public enum SwitchReason {
  /** gopark: until a waker or its deadline. */
  PARK,
  /** {@code Thread.yield}: behind its P's other Gs. Go's goyield. */
  YIELD,
  /** Go's Gosched: behind the global queue. */
  GOSCHED,
  /** At sysmon's request: to the global queue, or among the {@link LongRunners}. */
  PREEMPT,
  /** Its P was taken and none is idle. */
  NO_P,
  /** The JVM took it off at a contended monitor or in {@code Object.wait}. */
  MONITOR,
  /** goexit. */
  EXIT
}
