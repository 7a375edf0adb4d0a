package gmp.bench.workload;

/** An agent that does nothing: what any {@code -javaagent} costs. */
public final class IdleAgent {
  private IdleAgent() {}

  public static void premain(String options) {}
}
