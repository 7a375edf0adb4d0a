package gmp.agent.engine.threads;

import gmp.agent.engine.SystemThread;
import gmp.agent.engine.ThreadCounts;
import gmp.agent.engine.ThreadLists;
import gmp.agent.jdk.JvmCount;
import gmp.agent.jdk.ThreadFields;
import org.jspecify.annotations.Nullable;

/** Corrects the JVM's side of {@code ThreadMXBean}. Signatures name only {@code java.base}. */
public final class BeanHooks {
  private BeanHooks() {}

  /** Fills {@code result}, a {@code ThreadInfo[]}. A depth of -1 means no limit. */
  public static void threadInfo(long[] ids, int maxDepth, Object result) {
    OsThreadInfos.fill(ids, maxDepth, result);
  }

  /** Returns a {@code ThreadInfo[]}. Null ids mean all threads. */
  public static Object dumpThreads(
      long @Nullable [] ids, boolean monitors, boolean synchronizers, int maxDepth) {
    return OsThreadInfos.dump(ids, monitors, synchronizers, maxDepth);
  }

  /** The live threads without gmp's own, which are daemons and never end. */
  public static int liveCount(Object jvm) {
    return (int) SystemThread.without(JvmCount.LIVE, jvm);
  }

  /** As {@link #liveCount}, for daemons. */
  public static int daemonCount(Object jvm) {
    return (int) SystemThread.without(JvmCount.DAEMONS, jvm);
  }

  /** As {@link #liveCount}, for threads ever started. */
  public static long startedCount(Object jvm) {
    return SystemThread.without(JvmCount.STARTED, jvm);
  }

  /** The JVM's peak includes however many of gmp's threads there were then, which is not known. */
  public static int peak(int all) {
    int uncounted = 0;
    for (Thread thread : ThreadLists.beanThreads()) {
      // In this order, since a thread is marked before it ceases to be a fiber.
      OsThreadFiber fiber = OsThreadFibers.of(thread);
      if (fiber == null ? !ThreadFields.hasExited(thread) : fiber.isMain) {
        uncounted++;
      }
    }
    return ThreadCounts.peak(uncounted);
  }
}
