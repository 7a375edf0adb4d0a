package gmp.agent.options;

/** Where preemption checks are injected. */
public enum Preempt {
  /** Method prologues and loop back edges. */
  ALL,
  /** Method prologues. */
  CALLS,
  /** Loop back edges. */
  LOOPS,
  /** Nowhere. */
  OFF
}
