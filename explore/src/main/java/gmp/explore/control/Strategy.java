package gmp.explore.control;

import java.util.List;

/** Makes the choices of one schedule. */
public interface Strategy {
  /** Whether to be asked at every step, and not only where threads are known to meet. */
  boolean wantsEveryStep();

  /** Hears of a new G, before it can be chosen. */
  default void started(G g) {}

  /**
   * Chooses who runs now that {@code g} is at a step.
   *
   * @param ready the other Gs that can run, the longest waiting first; there is at least one
   * @param usual {@code g} if it can and should go on, else the first of {@code ready}
   * @return one of {@code ready}, or {@code g} if it has not ended and waits for nothing
   */
  G next(G g, List<G> ready, G usual);

  /** Chooses which of a monitor's waiters {@code g} notifies. The usual one is 0. */
  int notified(G g, int waiters);
}
