package gmp.agent.jdk;

/** The task that a virtual thread gives its scheduler. Bound at first use. */
public final class VirtualTurns {
  /** {@code VirtualThread}'s methods. */
  public interface Methods {
    void runContinuation(Thread virtual);
  }

  public static final Methods CALL =
      Accessor.bind(Methods.class, Internals.type("java.lang.VirtualThread"));

  private VirtualTurns() {}
}
