package gmp.agent.engine.continuations;

import gmp.agent.engine.Installed;
import gmp.agent.jdk.Threads;
import gmp.agent.jdk.VirtualThreads;

/**
 * Holds a fiber on its carrier, or off any, while the JVM takes a snapshot of it. The JVM reads the
 * carrier and stops it some time later, and crashes if the fiber has left meanwhile. Its own guard
 * does not hold even for a fiber that reports its switches to JVMTI (JDK-8364343).
 */
public final class Inspection {
  private final ContinuationFiber fiber;
  private final boolean mounted;

  private Inspection(ContinuationFiber fiber, boolean mounted) {
    this.fiber = fiber;
    this.mounted = mounted;
  }

  /** Waits for any switch under way to finish. The caller must not block until {@link #end}. */
  public static Inspection begin(ContinuationFiber fiber) {

    Installed.platform().reserveStack();
    Inspection onCarrier = new Inspection(fiber, true);
    Inspection offCarrier = new Inspection(fiber, false);
    Installed.platform().enter();
    while (true) {
      fiber.addInspectors(1);
      int state = VirtualThreads.state(fiber.virtual);
      if (!isRunning(state) && VirtualThreads.carrier(fiber.virtual) == null) {
        return offCarrier;
      }
      if (onCarrier.isStillValid()) {
        return onCarrier;
      }
      fiber.addInspectors(-1);
      Threads.CALL.yield0();
    }
  }

  /** The thread to give the JVM. */
  public Thread virtualThread() {
    return fiber.virtual;
  }

  /** False if the fiber has begun to leave its carrier, so that the JVM may have seen another. */
  public boolean isStillValid() {
    return !mounted
        || (isRunning(VirtualThreads.state(fiber.virtual))
            && VirtualThreads.carrier(fiber.virtual) != null
            && !fiber.stack.isDone());
  }

  private static boolean isRunning(int state) {
    return state == VirtualThreads.RUNNING || state == VirtualThreads.PINNED;
  }

  /** Lets the fiber switch again. */
  public void end() {
    fiber.addInspectors(-1);
    Installed.platform().leave();
  }
}
