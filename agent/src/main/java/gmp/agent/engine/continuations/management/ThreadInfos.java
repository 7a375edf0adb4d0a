package gmp.agent.engine.continuations.management;

import gmp.agent.engine.ThreadCounts;
import gmp.agent.engine.continuations.ConvertedThread;
import gmp.agent.engine.continuations.StackTraces;
import gmp.agent.jdk.Management;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.Snapshots;
import gmp.agent.jdk.Threads;
import gmp.runtime.G;
import gmp.runtime.GState;
import gmp.runtime.WaitReason;
import java.lang.management.ThreadInfo;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Answers one request for {@code ThreadInfo}s, from the JVM for OS threads and by hand for Gs. */
final class ThreadInfos {
  /** With more threads than this, asking them all is too dear for a thread that only waits. */
  private static final int FEW_THREADS = 64;

  private final int maxDepth;
  private final boolean withMonitors;
  private final boolean withSynchronizers;

  /** Listed only if this request needs them. */
  private @Nullable OsThreads osThreads;

  /** The converted threads that this request has found in {@code Object.wait}. */
  private final Set<Long> inWait = new HashSet<>();

  private final Synchronizers synchronizers = new Synchronizers();

  ThreadInfos(int maxDepth, boolean withMonitors, boolean withSynchronizers) {
    this.maxDepth = maxDepth;
    this.withMonitors = withMonitors;
    this.withSynchronizers = withSynchronizers;
  }

  static long[] idsOf(Thread[] threads) {
    long[] ids = new long[threads.length];
    for (int i = 0; i < ids.length; i++) {
      ids[i] = Threads.id(threads[i]);
    }
    return ids;
  }

  /** One entry for each id, null where there is no such thread. */
  @Nullable ThreadInfo[] of(long[] ids) {
    @Nullable ThreadInfo[] infos = withoutMonitorOwners(ids);
    MonitorOwners owners = ownersAmong(infos);
    boolean anyBlocked = false;
    for (ThreadInfo info : infos) {
      anyBlocked |= info != null && info.getThreadState() == Thread.State.BLOCKED;
    }
    if (anyBlocked || (!inWait.isEmpty() && ThreadCounts.live() <= FEW_THREADS)) {
      owners.lookEverywhere();
    }
    return infos;
  }

  /** Names the owners that are among these threads, and returns the search for the rest. */
  MonitorOwners ownersAmong(@Nullable ThreadInfo[] infos) {
    MonitorOwners owners = new MonitorOwners();
    for (ThreadInfo info : infos) {
      if (info != null
          && (info.getThreadState() == Thread.State.BLOCKED
              || inWait.contains(info.getThreadId()))) {
        owners.seekFor(info);
      }
    }
    owners.lookAmong(infos);
    return owners;
  }

  @Nullable ThreadInfo[] withoutMonitorOwners(long[] ids) {
    @Nullable ConvertedThread[] converted = new ConvertedThread[ids.length];
    boolean needsJvm = withSynchronizers;
    for (int i = 0; i < ids.length; i++) {
      converted[i] = ThreadIndex.find(ids[i]);
      needsJvm |= converted[i] == null;
    }
    // The JVM stops every thread for a request, even if it knows none of the ids.
    @Nullable ThreadInfo[] infos = needsJvm ? askJvm(ids) : new ThreadInfo[ids.length];
    for (int i = 0; i < ids.length; i++) {
      ConvertedThread thread = converted[i];
      infos[i] = thread != null ? describe(thread) : osThreads().withoutCarriers(infos[i]);
    }
    return infos;
  }

  private @Nullable ThreadInfo[] askJvm(long[] ids) {
    OsThreads listedBefore = osThreads();
    if (withSynchronizers) {
      return synchronizers.dump(ids, withMonitors, maxDepth);
    }
    if (withMonitors) {
      return Management.JVM.dumpThreads0(ids, true, false, maxDepth);
    }
    @Nullable ThreadInfo[] infos = new ThreadInfo[ids.length];
    int depth = maxDepth == Integer.MAX_VALUE ? -1 : maxDepth;
    Management.JVM.getThreadInfo1(depth == 0 ? listedBefore.withoutMs(ids) : ids, depth, infos);
    return infos;
  }

  private OsThreads osThreads() {
    if (osThreads == null) {
      osThreads = new OsThreads();
    }
    return osThreads;
  }

  private @Nullable ThreadInfo describe(ConvertedThread fiber) {
    Thread thread = fiber.thread();
    Thread.State state = fiber.state();
    Object waitingOn = fiber.waitingOn();
    Object lock = waitingOn != null ? waitingOn : LockSupport.getBlocker(thread);
    boolean wantsLock = state == Thread.State.BLOCKED && waitingOn == null;
    if (waitingOn != null) {
      inWait.add(Threads.id(thread));
    }

    StackTraceElement[] stack = new StackTraceElement[0];
    List<Snapshots.Held> held = new ArrayList<>();
    Object snapshot =
        Release.HAS_SNAPSHOTS && (withMonitors || wantsLock) ? Snapshots.CALL.of(thread) : null;
    if (snapshot != null) {
      StackTraceElement[] raw = Snapshots.CALL.stackTrace(snapshot);
      stack = StackTraces.asPlatform(raw);
      lock = wantsLock ? Snapshots.blocker(snapshot) : lock;
      for (Snapshots.Held each : withMonitors ? Snapshots.monitors(snapshot) : held) {
        int depth = each.depth() - (raw.length - stack.length);
        if (each.monitor() != waitingOn && depth >= 0 && depth < maxDepth) {
          held.add(new Snapshots.Held(each.monitor(), depth));
        }
      }
    } else if (maxDepth > 0) {
      stack = StackTraces.of(fiber);
    }
    G g = fiber.g();
    if (g == null || !thread.isAlive()) {
      return null;
    }
    Object[] monitors = new Object[held.size()];
    int[] depths = new int[held.size()];
    for (int i = 0; i < monitors.length; i++) {
      monitors[i] = held.get(i).monitor();
      depths[i] = held.get(i).depth();
    }
    Object shownLock = state == Thread.State.RUNNABLE ? null : lock;
    boolean atMonitor = state != Thread.State.RUNNABLE && (wantsLock || waitingOn != null);
    Thread owner = atMonitor ? monitorOwnerAwaitedBy(fiber) : Management.ownerOf(shownLock);
    WaitMeter.Reading waits = Meters.readWaits(fiber);
    return Management.INFOS.construct(
        thread,
        Management.status(state, g.state() == GState.SYSCALL || g.waitReason() == WaitReason.IO),
        shownLock,
        owner,
        waits.timesBlocked(),
        waits.blockedMillis(),
        fiber.timesWaited(),
        waits.waitedMillis(),
        Arrays.copyOf(stack, Math.min(stack.length, maxDepth)),
        monitors,
        depths,
        synchronizers.heldBy(thread));
  }

  private @Nullable Thread monitorOwnerAwaitedBy(ConvertedThread waiter) {
    Thread carrier = waiter.carrier();
    // From JDK 24, MonitorOwners looks instead.
    return Release.UNMOUNTS_AT_MONITORS || carrier == null
        ? null
        : osThreads().monitorOwnerAwaitedOn(carrier);
  }
}
