package gmp.agent.engine;

/** The flag that every injected check loads, once its {@link Dormancy} is over. */
public final class Checks {
  /** Writer: sysmon. Volatile so that the JIT cannot lift the load out of a loop. */
  public static volatile boolean armed;

  private Checks() {}
}
