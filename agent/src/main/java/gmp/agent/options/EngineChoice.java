package gmp.agent.options;

/** How the user wants a G to keep its stack. */
public enum EngineChoice {
  /** The best engine that this JDK allows. */
  AUTO,
  /** On a continuation. */
  CONTINUATIONS,
  /** On an OS thread of its own. */
  THREADS
}
