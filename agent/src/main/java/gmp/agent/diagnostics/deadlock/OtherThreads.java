package gmp.agent.diagnostics.deadlock;

import gmp.agent.engine.SystemThread;
import gmp.agent.jdk.Internals;
import gmp.runtime.OsThread;
import java.util.Arrays;
import java.util.Hashtable;
import java.util.Map;
import java.util.Set;

/** The threads that are not Gs, as the {@link DeadlockDetector} sees them. */
final class OtherThreads {
  /** The JVM's threads that act only after a collection, a signal or another thread's deed. */
  private static final Set<String> REACTIVE =
      Set.of(
          "Reference Handler",
          "Finalizer",
          "Signal Dispatcher",
          "Attach Listener",
          "Notification Thread",
          "Common-Cleaner",
          "VirtualThread-unblocker");

  private OtherThreads() {}

  /**
   * Whether some thread besides {@code gs} might wake a G. A thread of the program's counts even if
   * it seems to wait, since a thread that has been woken seems to until the OS runs it.
   */
  static boolean canWake(Set<Thread> gs) {
    for (Thread thread : all()) {
      if (!gs.contains(thread) && !isOurs(thread) && !isInert(thread)) {
        return true;
      }
    }
    return handlesSignals();
  }

  /** Whether the program has a handler of its own, beside those that only end the JVM. */
  private static boolean handlesSignals() {
    try {
      Class<?> signal = Internals.type("jdk.internal.misc.Signal");
      Map<?, ?> handlers =
          (Map<?, ?>)
              Internals.trusted().findStaticGetter(signal, "handlers", Hashtable.class).invoke();
      for (Object handler : handlers.values().toArray()) {
        if (!handler.getClass().getName().startsWith("java.lang.Terminator")) {
          return true;
        }
      }
      return false;
    } catch (Throwable cannotTell) {
      return true;
    }
  }

  private static boolean isOurs(Thread thread) {
    return thread instanceof OsThread || (isJdks(thread) && thread.getName().startsWith("gmp-"));
  }

  private static boolean isInert(Thread thread) {
    String name = thread.getName();
    if (name.equals("DestroyJavaVM")) {
      return true; // The launcher, once main has returned.
    }
    if (!isJdks(thread)) {
      return false;
    }
    if (name.startsWith("process reaper") || name.startsWith("Cleaner-")) {
      // A reaper is runnable for as long as its child lives, and then waits in its pool.
      Thread.State state = thread.getState();
      return state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING;
    }
    return REACTIVE.contains(name) && !isRunningProgramCode(thread);
  }

  /** A finalizer, a cleaning action or a notification's listener may be slow, and then wake a G. */
  private static boolean isRunningProgramCode(Thread thread) {
    for (StackTraceElement frame : thread.getStackTrace()) {
      String module = frame.getModuleName();
      boolean jdk = module != null && (module.startsWith("java.") || module.startsWith("jdk."));
      if (!jdk && !frame.getClassName().startsWith("gmp.agent.")) {
        return true;
      }
    }
    return false;
  }

  private static boolean isJdks(Thread thread) {
    ThreadGroup group = thread.getThreadGroup();
    return group != null
        && (group.getParent() == null || group.getName().equals("InnocuousThreadGroup"));
  }

  private static Thread[] all() {
    ThreadGroup root = SystemThread.SYSTEM_GROUP;
    for (int room = 2 * root.activeCount() + 1; ; room *= 2) {
      Thread[] threads = new Thread[room];
      int found = root.enumerate(threads);
      if (found < room) {
        return Arrays.copyOf(threads, found);
      }
    }
  }
}
