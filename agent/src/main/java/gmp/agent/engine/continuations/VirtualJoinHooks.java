package gmp.agent.engine.continuations;

import gmp.agent.jdk.Release;

/**
 * Lets a virtual thread notify its own joiners, on a JDK where they wait on its monitor. The JDK
 * would take that monitor on the M, outside any G, and the G that has it may need that M's P.
 *
 * <p>So the thread counts as ended from its last line of code, a little before it leaves its M.
 */
public final class VirtualJoinHooks {
  private VirtualJoinHooks() {}

  /** Instead of {@code VirtualThread.beforeJoin}. */
  public static void joining(Thread virtual) {
    if (ContinuationFiber.of(virtual) instanceof VirtualThreadFiber fiber) {
      fiber.joined = true;
    }
  }

  /** The result of {@code VirtualThread.alive}. */
  public static boolean alive(boolean byState, Thread virtual) {
    return byState && !hasFinished(virtual);
  }

  /** The result of {@code VirtualThread.isTerminated}. */
  public static boolean terminated(boolean byState, Thread virtual) {
    return byState || hasFinished(virtual);
  }

  static boolean hasFinished(Thread thread) {
    return Release.JOINS_ON_MONITORS
        && ContinuationFiber.of(thread) instanceof VirtualThreadFiber fiber
        && fiber.finished;
  }
}
