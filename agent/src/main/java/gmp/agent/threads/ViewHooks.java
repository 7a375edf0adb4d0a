package gmp.agent.threads;

import gmp.agent.Engine;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;

/** Hooks that show one thread to another as it would be without gmp. */
public final class ViewHooks {
  private ViewHooks() {}

  /** The result of {@code Thread.isInterrupted}. A running thread has set nothing aside. */
  public static boolean isInterrupted(boolean status, Thread thread) {
    if (status || thread == Thread.currentThread()) {
      return status;
    }
    Tenant tenant = Tenants.of(thread);
    return tenant != null && tenant.isInterrupted();
  }

  /** The result of {@code Thread.getState}. */
  public static Thread.State state(Thread.State seen, Thread thread) {
    if (seen == Thread.State.NEW || seen == Thread.State.RUNNABLE) {
      return seen;
    }
    Tenant tenant = Tenants.of(thread);
    return tenant == null ? seen : tenant.state();
  }

  /** Takes the scheduler's frames off the top of a stack. */
  public static StackTraceElement[] stackTrace(StackTraceElement[] frames) {
    int first = Engine.agentFramesOnTop(frames);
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
    for (Iterator<Map.Entry<Thread, StackTraceElement[]>> entries = all.entrySet().iterator();
        entries.hasNext(); ) {
      Map.Entry<Thread, StackTraceElement[]> entry = entries.next();
      if (entry.getKey() instanceof ServiceThread) {
        entries.remove();
      } else {
        entry.setValue(stackTrace(entry.getValue()));
      }
    }
    return all;
  }

  /** The JVM's platform threads without gmp's own. */
  public static Thread[] allThreads(Thread[] all) {
    Thread[] shown = new Thread[all.length];
    int count = 0;
    for (Thread thread : all) {
      if (!(thread instanceof ServiceThread)) {
        shown[count++] = thread;
      }
    }
    return Arrays.copyOf(shown, count);
  }
}
