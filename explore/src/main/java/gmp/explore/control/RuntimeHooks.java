package gmp.explore.control;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinPool;

/** What the JDK calls where the program would reach for the whole JVM, or beyond it. */
public final class RuntimeHooks {
  private static final List<String> UNCONTROLLED = new ArrayList<>();

  private RuntimeHooks() {}

  /** Whether the caller acts for the program. */
  public static boolean isControlled() {
    return G.unsealed() != null;
  }

  /** {@code Runtime.exit} or {@code halt}. It returns only if the caller is no G. */
  public static void exit(int status, boolean runsHooks) {
    G g = G.self();
    if (g != null) {
      g.schedule.shutdown.exit(g, status, runsHooks);
    }
  }

  public static void addShutdownHook(Runtime runtime, Thread hook) {
    G g = G.unsealed();
    if (g == null) {
      runtime.addShutdownHook(hook);
    } else {
      g.schedule.shutdown.addHook(hook);
    }
  }

  public static boolean removeShutdownHook(Runtime runtime, Thread hook) {
    G g = G.unsealed();
    return g == null ? runtime.removeShutdownHook(hook) : g.schedule.shutdown.removeHook(hook);
  }

  /** A common pool for each schedule, since its workers end with the schedule. */
  public static ForkJoinPool commonPool() {
    G g = G.self();
    return g == null ? JdkState.realCommonPool() : g.schedule.jdk.commonPool();
  }

  /** The program is about to do something that makes its schedules meaningless. */
  public static void refuse(String what) {
    G g = G.self();
    if (g != null) {
      g.schedule.refuse(g, what);
    }
  }

  /** The program is about to use something that runs as a single step, and keeps its own state. */
  public static synchronized void note(String what) {
    if (!UNCONTROLLED.contains(what)) {
      UNCONTROLLED.add(what);
    }
  }

  /** All that has been noted. */
  public static synchronized List<String> notes() {
    return List.copyOf(UNCONTROLLED);
  }
}
