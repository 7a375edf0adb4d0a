package gmp.agent.engine;

/** The word that every injected check loads, once its {@link Dormancy} is over. */
public final class Checks {
  /**
   * The OS threads that must call the scheduler, a bit for each id modulo 64. Writer: sysmon.
   * Volatile so that the JIT cannot lift the load out of a loop.
   */
  public static volatile long asked;

  private Checks() {}
}
