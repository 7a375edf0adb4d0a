package gmp.agent.engine.continuations;

import gmp.agent.engine.syscalls.NativeFrames;
import gmp.agent.jdk.StackWalks;
import gmp.agent.jdk.Threads;

/**
 * Guards {@code Thread.getStackTrace} on a JDK where the JVM walks every stack. The JVM keeps the
 * thread still by holding up its next report of a switch, and most of a G's switches make none.
 */
public final class StackWalkHooks {
  private StackWalkHooks() {}

  /** Whether the thread is a G, and not the caller. */
  public static boolean isAnotherG(Thread thread) {
    return thread != Thread.currentThread() && ContinuationFiber.of(thread) != null;
  }

  /** Instead of {@code Thread.getStackTrace}. A converted thread comes back here as its shadow. */
  public static StackTraceElement[] stackTrace(Thread thread) {
    ContinuationFiber fiber = ContinuationFiber.of(thread);
    if (fiber == null || !thread.isAlive()) {
      return new StackTraceElement[0];
    }
    return thread == fiber.virtual
        ? NativeFrames.trace(StackTraces.withoutScheduler(StackWalks.finish(walk(fiber))))
        : ThreadHooks.stackTrace(thread);
  }

  /**
   * Whether the JVM has walked an M's own stack. It does so for a G that is mounted, but has yet to
   * enter its continuation or has just left it.
   */
  public static boolean isOfCarrier(StackTraceElement[] frames) {
    return frames.length > 0
        && frames[frames.length - 1].getClassName().equals(Carrier.class.getName());
  }

  private static StackTraceElement[] walk(ContinuationFiber fiber) {
    while (true) {
      Inspection inspection = Inspection.begin(fiber);
      try {
        StackTraceElement[] frames = StackWalks.unguarded(inspection.virtualThread());
        if (!isOfCarrier(frames)) {
          return frames;
        }
      } finally {
        inspection.end();
      }
      Threads.CALL.yield0();
    }
  }
}
