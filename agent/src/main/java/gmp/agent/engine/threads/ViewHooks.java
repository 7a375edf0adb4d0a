package gmp.agent.engine.threads;

import gmp.agent.engine.AgentFrames;
import java.util.Arrays;
import java.util.Map;

/** Hooks that show one thread to another as it would be without gmp. */
public final class ViewHooks {
  private ViewHooks() {}

  /** The result of {@code Thread.isInterrupted}. A running thread has set nothing aside. */
  public static boolean isInterrupted(boolean status, Thread thread) {
    if (status || thread == Thread.currentThread()) {
      return status;
    }
    OsThreadFiber fiber = OsThreadFibers.of(thread);
    return fiber != null && fiber.isInterrupted();
  }

  /** The result of {@code Thread.getState}. */
  public static Thread.State state(Thread.State seen, Thread thread) {
    if (seen == Thread.State.NEW || seen == Thread.State.RUNNABLE) {
      return seen;
    }
    OsThreadFiber fiber = OsThreadFibers.of(thread);
    return fiber == null ? seen : fiber.state();
  }

  /** Takes the scheduler's frames off the top of a stack. */
  public static StackTraceElement[] stackTrace(StackTraceElement[] frames) {
    int first = AgentFrames.countOnTop(frames);
    if (first == 0) {
      return frames;
    }
    if (!wouldShowTopFrame(frames, first)) {
      return Arrays.copyOfRange(frames, first, frames.length);
    }
    StackTraceElement[] shown = Arrays.copyOfRange(frames, first - 1, frames.length);
    shown[0] = frames[0];
    return shown;
  }

  /** A park ends in {@code Unsafe.park}, and a wait in {@code Object.wait}, without gmp too. */
  private static boolean wouldShowTopFrame(StackTraceElement[] frames, int firstProgramFrame) {
    String top = frames[0].getMethodName();
    for (int i = 1; i < firstProgramFrame; i++) {
      String method = frames[i].getMethodName();
      if ((top.equals("park") && method.equals("awaitPermit"))
          || (top.equals("wait") && method.equals("timedWait"))) {
        return true;
      }
    }
    return false;
  }

  /** The result of {@code Thread.getAllStackTraces}. */
  public static Map<Thread, StackTraceElement[]> allStackTraces(
      Map<Thread, StackTraceElement[]> all) {
    for (Map.Entry<Thread, StackTraceElement[]> entry : all.entrySet()) {
      entry.setValue(stackTrace(entry.getValue()));
    }
    return all;
  }
}
