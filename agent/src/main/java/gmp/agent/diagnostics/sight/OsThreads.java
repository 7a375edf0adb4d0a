package gmp.agent.diagnostics.sight;

import gmp.agent.diagnostics.inspect.GoroutineInfo;
import gmp.agent.engine.AgentFrames;
import gmp.agent.engine.Installed;
import gmp.agent.engine.ThreadLists;
import gmp.agent.engine.continuations.ThreadHooks;
import gmp.agent.engine.threads.ViewHooks;
import gmp.agent.jdk.Accessor;
import gmp.agent.jdk.Internals;
import gmp.agent.jdk.Management;
import gmp.agent.jdk.OsUsage;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.ThreadFields;
import gmp.runtime.GState;
import java.lang.management.MonitorInfo;
import java.lang.management.ThreadInfo;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Asks the JVM about threads that have an OS thread of their own. It goes past {@code
 * ThreadMXBean}, whose first use would have gmp index every thread that starts from then on.
 */
public final class OsThreads {
  private static final boolean AVAILABLE = link();

  /** The JVM stops every thread while it answers, so one request names no more than this. */
  private static final int BATCH = 256;

  private OsThreads() {}

  private static boolean link() {
    try {
      // Initializing it loads the native library.
      Class.forName("java.lang.management.ManagementFactory", true, null);
      return true;
    } catch (ClassNotFoundException notInThisImage) {
      return false;
    }
  }

  static boolean isAvailable() {
    return AVAILABLE;
  }

  static Thread[] all() {
    return Management.JVM.getThreads();
  }

  /** The CPU time of the OS thread with this id, or -1. Zero stands for the caller's. */
  public static long cpuNanos(long id) {
    return AVAILABLE ? Clock.JVM.getThreadTotalCpuTime0(id) : -1;
  }

  static void read(List<Thread> threads, Lookout lookout, List<Sighting> seen) {
    Map<Long, Thread> byId = new HashMap<>();
    for (int from = 0; from < threads.size(); from += BATCH) {
      List<Thread> batch = threads.subList(from, Math.min(from + BATCH, threads.size()));
      long[] ids = new long[batch.size()];
      @Nullable GoroutineInfo[] gs = new GoroutineInfo[ids.length];
      for (int i = 0; i < ids.length; i++) {
        ids[i] = ThreadFields.id(batch.get(i));
        gs[i] = GoroutineInfo.of(batch.get(i));
      }
      @Nullable ThreadInfo[] infos =
          Management.JVM.dumpThreads0(ids, true, false, Lookout.MOST_FRAMES);
      for (int i = 0; i < ids.length; i++) {
        ThreadInfo info = infos[i];
        if (info != null) {
          Sighting sighting = sight(batch.get(i), gs[i], info, lookout);
          if (sighting.activity == Activity.MONITOR) {
            sighting.awaited = owner(info.getLockOwnerId(), byId);
          }
          seen.add(sighting);
        }
      }
    }
  }

  /** The JVM's state is of the same instant as the stack, so it counts for more than the G's. */
  private static Sighting sight(
      Thread thread, @Nullable GoroutineInfo g, ThreadInfo info, Lookout lookout) {
    StackTraceElement[] raw = info.getStackTrace();
    boolean adopted = Installed.engine().adoptsThreads();
    Stack stack = lookout.stackOf(adopted ? ViewHooks.stackTrace(raw) : raw);
    Thread.State state = info.getThreadState();
    Object blocker = LockSupport.getBlocker(thread);
    boolean inScheduler = AgentFrames.countOnTop(raw) > 0;
    Activity activity;
    if (g != null && g.state == GState.RUNNABLE && (inScheduler || raw.length == 0)) {
      activity = Activity.RUNNABLE;
    } else if (state == Thread.State.BLOCKED && (!inScheduler || stack.endsInWait())) {
      activity = Activity.MONITOR;
    } else if (state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING) {
      boolean wantsP = g != null && g.reason == null && inScheduler && !stack.endsInWait();
      activity = wantsP ? Activity.RUNNABLE : Sighting.waiting(g, stack, blocker);
    } else {
      activity = Sighting.unblocked(g, stack);
    }
    Sighting sighting =
        new Sighting(thread, g, stack, activity, state == Thread.State.TIMED_WAITING);
    if (activity != Activity.RUNNING && activity != Activity.RUNNABLE) {
      sighting.setBlocker(activity == Activity.MONITOR ? null : blocker);
      sighting.blockerName = info.getLockName();
    }
    List<String> monitors = new ArrayList<>();
    for (MonitorInfo held : info.getLockedMonitors()) {
      monitors.add(held.toString());
    }
    sighting.monitors = monitors;
    return sighting;
  }

  private static @Nullable Thread owner(long id, Map<Long, Thread> byId) {
    if (byId.isEmpty()) {
      for (Thread thread : all()) {
        byId.put(ThreadFields.id(thread), thread);
      }
    }
    Thread owner = byId.get(id);
    if (owner == null || !ThreadLists.isHidden(owner)) {
      return owner;
    }
    // From JDK 24, the owner may have left that carrier since.
    boolean stays = !Installed.engine().adoptsThreads() && !Release.UNMOUNTS_AT_MONITORS;
    return stays ? ThreadHooks.runningOn(owner) : null;
  }

  private static final class Clock {
    static final OsUsage.Natives JVM =
        Accessor.bind(OsUsage.Natives.class, Internals.type("sun.management.ThreadImpl"));
  }
}
