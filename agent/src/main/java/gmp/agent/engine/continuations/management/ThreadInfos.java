package gmp.agent.engine.continuations.management;

import gmp.agent.engine.ThreadCounts;
import gmp.agent.engine.ThreadLists;
import gmp.agent.engine.continuations.ConvertedThread;
import gmp.agent.engine.continuations.StackTraces;
import gmp.agent.engine.continuations.ThreadHooks;
import gmp.agent.jdk.Management;
import gmp.agent.jdk.MonitorMemory;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.Snapshots;
import gmp.agent.jdk.Threads;
import gmp.runtime.G;
import gmp.runtime.GState;
import gmp.runtime.WaitReason;
import java.lang.management.ThreadInfo;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Answers one request for {@code ThreadInfo}s, from the JVM for OS threads and by hand for Gs. */
final class ThreadInfos {
  /** With more threads than this, asking them all is too dear for a thread that only waits. */
  private static final int FEW_THREADS = 64;

  private static final long NO_THREAD = Long.MAX_VALUE;

  private final int maxDepth;
  private final boolean withMonitors;
  private final boolean withSynchronizers;

  // The OS threads that there were when this request began.
  private final Map<Long, Thread> hidden = new HashMap<>();
  private final Set<Long> shown = new HashSet<>();
  private final long oldestHidden;

  /** The converted threads that this request has found in {@code Object.wait}. */
  private final Set<Long> inWait = new HashSet<>();

  private final Synchronizers synchronizers = new Synchronizers();

  /** Null from JDK 24, where {@link MonitorOwners} looks instead. */
  private final @Nullable MonitorMemory monitorMemory;

  ThreadInfos(int maxDepth, boolean withMonitors, boolean withSynchronizers) {
    this.maxDepth = maxDepth;
    this.withMonitors = withMonitors;
    this.withSynchronizers = withSynchronizers;
    Thread[] osThreads = Management.JVM.getThreads();
    monitorMemory = Release.UNMOUNTS_AT_MONITORS ? null : new MonitorMemory(osThreads);
    long oldest = NO_THREAD;
    for (Thread thread : osThreads) {
      long id = Threads.id(thread);
      if (ThreadLists.isHidden(thread)) {
        hidden.put(id, thread);
        oldest = Math.min(oldest, id);
      } else {
        shown.add(id);
      }
    }
    oldestHidden = oldest;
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
    @Nullable ThreadInfo[] infos;
    if (withSynchronizers) {
      infos = synchronizers.dump(ids, withMonitors, maxDepth);
    } else if (withMonitors) {
      infos = Management.JVM.dumpThreads0(ids, true, false, maxDepth);
    } else {
      infos = new ThreadInfo[ids.length];
      int depth = maxDepth == Integer.MAX_VALUE ? -1 : maxDepth;
      Management.JVM.getThreadInfo1(depth == 0 ? withoutMs(ids) : ids, depth, infos);
    }
    for (int i = 0; i < ids.length; i++) {
      ConvertedThread thread = ThreadIndex.find(ids[i]);
      ThreadInfo fromJvm = infos[i];
      if (thread != null) {
        infos[i] = describe(thread);
      } else if (hidden.containsKey(ids[i])) {
        infos[i] = null;
      } else if (fromJvm != null && hidden.containsKey(fromJvm.getLockOwnerId())) {
        // The JVM has named a carrier. From JDK 24, the owner may have left it since.
        Thread carrier = Release.UNMOUNTS_AT_MONITORS ? null : hidden.get(fromJvm.getLockOwnerId());
        Thread owner = ThreadHooks.runningOn(carrier);
        Management.setLockOwner(
            fromJvm,
            owner == null ? -1 : Threads.id(owner),
            owner == null ? null : owner.getName());
      }
    }
    return infos;
  }

  /**
   * A program may guess any id, even that of an M which is only now starting. The JVM's unlisted
   * threads, such as its compilers, are older than gmp's.
   */
  private long[] withoutMs(long[] ids) {
    long[] safe = new long[ids.length];
    for (int i = 0; i < ids.length; i++) {
      safe[i] = ids[i] < oldestHidden || shown.contains(ids[i]) ? ids[i] : NO_THREAD;
    }
    return safe;
  }

  private @Nullable ThreadInfo describe(ConvertedThread fiber) {
    Thread thread = fiber.thread();
    int turnsEnded = fiber.turnsEnded();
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
      if (withMonitors && maxDepth >= stack.length) {
        fiber.noteAsked(turnsEnded, !held.isEmpty());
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
    return monitorMemory == null || carrier == null
        ? null
        : ThreadHooks.runningOn(monitorMemory.ownerAwaitedBy(carrier));
  }
}
