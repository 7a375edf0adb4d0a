package gmp.agent.engine.continuations.management;

import static gmp.agent.bytecode.patch.Edit.atReturn;
import static gmp.agent.bytecode.patch.Edit.redirect;

import gmp.agent.bytecode.patch.Hooks;
import gmp.agent.bytecode.patch.PatchTable;
import gmp.agent.engine.SystemThread;
import gmp.agent.engine.ThreadCounts;
import gmp.agent.engine.ThreadLists;
import gmp.agent.engine.continuations.ContinuationFiber;
import gmp.agent.engine.continuations.ConvertedThread;
import gmp.agent.engine.continuations.Inspection;
import gmp.agent.engine.continuations.KeepAlive;
import gmp.agent.engine.continuations.StackWalkHooks;
import gmp.agent.engine.continuations.ThreadHooks;
import gmp.agent.jdk.JvmCount;
import gmp.agent.jdk.Management;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.Snapshots;
import org.jspecify.annotations.Nullable;

/** Stands in for the JVM's side of thread monitoring. Signatures name only {@code java.base}. */
public final class MonitoringHooks {
  /** The constructor of {@code ThreadInfo} that takes locks. */
  private static final String FULL_CONSTRUCTOR =
      "<init>(Ljava/lang/Thread;ILjava/lang/Object;Ljava/lang/Thread;JJJJ"
          + "[Ljava/lang/StackTraceElement;[Ljava/lang/Object;";

  private MonitoringHooks() {}

  /** Adds the rows that call the hooks below. */
  public static void addTo(PatchTable table) {
    Hooks hooks = new Hooks(MonitoringHooks.class);
    table.add(
        "sun/management/ThreadImpl",
        redirect("ThreadImpl.getThreadInfo1", hooks.named("threadInfo")),
        redirect("ThreadImpl.dumpThreads0", hooks.named("dumpThreads")),
        redirect("ThreadImpl.findDeadlockedThreads0", hooks.named("deadlocked")),
        redirect("ThreadImpl.findMonitorDeadlockedThreads0", hooks.named("monitorDeadlocked")),
        redirect("ThreadImpl.getThreadTotalCpuTime0", hooks.named("cpuTime")),
        redirect("ThreadImpl.getThreadTotalCpuTime1", hooks.named("cpuTimes")),
        redirect("ThreadImpl.getThreadUserCpuTime0", hooks.named("userTime")),
        redirect("ThreadImpl.getThreadUserCpuTime1", hooks.named("userTimes")),
        redirect("ThreadImpl.getThreadAllocatedMemory0", hooks.named("allocated")),
        redirect("ThreadImpl.getThreadAllocatedMemory1", hooks.named("allocations")),
        redirect("ThreadImpl.setThreadContentionMonitoringEnabled0", hooks.named("timeWaits")),
        atReturn("getThreadCount", hooks.named("threadCount")),
        atReturn("getDaemonThreadCount", hooks.named("daemonCount")),
        atReturn("getPeakThreadCount", hooks.named("peakCount")),
        redirect("VMManagement.getTotalThreadCount", hooks.named("startedCount")));
    table.add(
        "java/lang/management/ThreadInfo",
        atReturn(FULL_CONSTRUCTOR, hooks.named("infoCreated")),
        atReturn("getBlockedCount", hooks.named("blockedCountRead")));
    table.add(
        "java/lang/Thread",
        atReturn("alive", new Hooks(ThreadHooks.class).named("hasOwnOsThread")));
    table.add(
        "jdk/internal/vm/ThreadSnapshot",
        redirect("ThreadSnapshot.create", hooks.named("snapshot")).when(Release.HAS_SNAPSHOTS));
  }

  /** For {@code usage=exact}. Called before any G starts. */
  public static void meterEveryThread() {
    Meters.fitToEveryThread();
  }

  /** Fills {@code result}, a {@code ThreadInfo[]}. A depth of -1 means no limit. */
  public static void threadInfo(long[] ids, int maxDepth, Object result) {
    Object[] infos =
        new ThreadInfos(maxDepth < 0 ? Integer.MAX_VALUE : maxDepth, false, false).of(ids);
    System.arraycopy(infos, 0, result, 0, infos.length);
  }

  /** Returns a {@code ThreadInfo[]}. Null ids mean all threads. */
  public static Object dumpThreads(
      long @Nullable [] ids, boolean monitors, boolean synchronizers, int maxDepth) {
    return new ThreadInfos(maxDepth, monitors, synchronizers)
        .of(ids != null ? ids : ThreadInfos.idsOf(ThreadLists.beanThreads()));
  }

  /** At the end of {@link #FULL_CONSTRUCTOR}, which keeps only the locks' names. */
  public static void infoCreated(
      Object info,
      Thread thread,
      int status,
      Object lock,
      Thread lockOwner,
      long blockedCount,
      long blockedMillis,
      long waitedCount,
      long waitedMillis,
      StackTraceElement[] stack,
      Object[] monitors,
      int[] depths,
      Object[] synchronizers) {
    Synchronizers.offer(synchronizers);
  }

  /** Most requests for a {@code ThreadInfo} ignore this count, so only reading it fits a meter. */
  public static long blockedCountRead(long count, Object info) {
    ConvertedThread converted = ThreadIndex.find(Management.threadId(info));
    if (converted != null) {
      Sysmon.locateWaitCounts();
      Meters.of(converted).countBlocks();
    }
    return count;
  }

  /** Turns contention monitoring on or off. */
  public static void timeWaits(boolean on) {
    Meters.setTiming(on);
  }

  /** The threads in cycles of monitors and owned locks. */
  public static Thread[] deadlocked() {
    return Deadlocks.find(true);
  }

  /** The threads in cycles of monitors. */
  public static Thread[] monitorDeadlocked() {
    return Deadlocks.find(false);
  }

  /** One thread's CPU time. */
  public static long cpuTime(long id) {
    return Usage.CPU.of(id);
  }

  /** Several threads' CPU times. */
  public static void cpuTimes(long[] ids, long[] result) {
    Usage.CPU.of(ids, result);
  }

  /** One thread's CPU time in user mode. */
  public static long userTime(long id) {
    return Usage.USER.of(id);
  }

  /** Several threads' CPU times in user mode. */
  public static void userTimes(long[] ids, long[] result) {
    Usage.USER.of(ids, result);
  }

  /** The bytes that one thread has allocated. */
  public static long allocated(long id) {
    return Usage.ALLOCATED.of(id);
  }

  /** The bytes that several threads have allocated. */
  public static void allocations(long[] ids, long[] result) {
    Usage.ALLOCATED.of(ids, result);
  }

  /** Corrects the JVM's count of live threads. */
  public static int threadCount(int osThreads) {
    return ThreadLists.withoutHidden(Management.JVM.getThreads()).size() + ThreadCounts.live();
  }

  /** Corrects the JVM's count of live daemon threads. */
  public static int daemonCount(int osDaemons) {
    int daemons = Math.max(0, ThreadCounts.live() - KeepAlive.nonDaemons());
    for (Thread thread : ThreadLists.withoutHidden(Management.JVM.getThreads())) {
      daemons += thread.isDaemon() ? 1 : 0;
    }
    return daemons;
  }

  /** Corrects the JVM's peak count. */
  public static int peakCount(int osPeak) {
    return ThreadCounts.peak(ThreadLists.withoutHidden(Management.JVM.getThreads()).size());
  }

  /** Corrects the JVM's count of threads ever started. */
  public static long startedCount(Object jvm) {
    long started = SystemThread.without(JvmCount.STARTED, jvm) + ThreadCounts.started();
    for (Thread thread : Management.JVM.getThreads()) {
      started -= ThreadHooks.isEarlyUnblocker(thread) ? 1 : 0;
    }
    return started;
  }

  /** Instead of {@code ThreadSnapshot.create}, which knows a converted thread by its shadow. */
  public static @Nullable Object snapshot(Thread thread) {
    ContinuationFiber fiber = ContinuationFiber.of(thread);
    if (fiber == null) {
      return Snapshots.CALL.create(thread);
    }
    while (true) {
      Inspection inspection = Inspection.begin(fiber);
      try {
        Object snapshot = Snapshots.CALL.create(inspection.virtualThread());
        if (inspection.isStillValid()
            && !StackWalkHooks.isOfCarrier(Snapshots.rawFrames(snapshot))) {
          return fiber instanceof ConvertedThread && !thread.isAlive() ? null : snapshot;
        }
      } finally {
        inspection.end();
      }
    }
  }
}
