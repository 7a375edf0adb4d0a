package gmp.agent.engine.threads;

import gmp.agent.jdk.Management;
import gmp.agent.jdk.ThreadFields;
import java.lang.management.MonitorInfo;
import java.lang.management.ThreadInfo;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Takes the scheduler out of the JVM's {@code ThreadInfo}s. Never runs on a scheduler path. */
final class OsThreadInfos {
  /** More than the scheduler puts on top of a waiting thread's stack. */
  private static final int SCHEDULER_FRAMES = 24;

  private OsThreadInfos() {}

  static void fill(long[] ids, int maxDepth, Object result) {
    @Nullable ThreadInfo[] infos = (ThreadInfo[]) result;
    Management.JVM.getThreadInfo1(ids, deeper(maxDepth), infos);
    Set<Long> hidden = serviceThreadIds();
    for (int i = 0; i < infos.length; i++) {
      infos[i] = isAmong(hidden, infos[i]) ? null : infos[i];
      correct(infos[i], maxDepth < 0 ? Integer.MAX_VALUE : maxDepth);
    }
  }

  static Object dump(long @Nullable [] ids, boolean monitors, boolean synchronizers, int maxDepth) {
    @Nullable ThreadInfo[] infos =
        Management.JVM.dumpThreads0(ids, monitors, synchronizers, deeper(maxDepth));
    Set<Long> hidden = serviceThreadIds();
    List<@Nullable ThreadInfo> shown = new ArrayList<>(infos.length);
    for (ThreadInfo info : infos) {
      if (!isAmong(hidden, info)) {
        correct(info, maxDepth);
        shown.add(info);
      } else if (ids != null) {
        shown.add(null);
      }
    }
    return shown.toArray(new ThreadInfo[0]);
  }

  private static boolean isAmong(Set<Long> ids, @Nullable ThreadInfo info) {
    return info != null && ids.contains(info.getThreadId());
  }

  private static int deeper(int maxDepth) {
    boolean limited = maxDepth > 0 && maxDepth < Integer.MAX_VALUE - SCHEDULER_FRAMES;
    return limited ? maxDepth + SCHEDULER_FRAMES : maxDepth;
  }

  private static Set<Long> serviceThreadIds() {
    Set<Long> ids = new HashSet<>();
    for (Thread thread : Management.JVM.getThreads()) {
      if (thread instanceof ServiceThread) {
        ids.add(ThreadFields.id(thread));
      }
    }
    return ids;
  }

  private static void correct(@Nullable ThreadInfo info, int maxDepth) {
    if (info == null) {
      return;
    }
    StackTraceElement[] raw = info.getStackTrace();
    StackTraceElement[] stack = ViewHooks.stackTrace(raw);
    int dropped = raw.length - stack.length;
    stack = Arrays.copyOf(stack, Math.min(stack.length, maxDepth));
    List<MonitorInfo> monitors = new ArrayList<>();
    for (MonitorInfo held : info.getLockedMonitors()) {
      int depth = held.getLockedStackDepth() - dropped;
      if (held.getLockedStackFrame() == null) { // Locked through JNI.
        monitors.add(held);
      } else if (depth >= 0 && depth < stack.length) {
        monitors.add(
            new MonitorInfo(held.getClassName(), held.getIdentityHashCode(), depth, stack[depth]));
      }
    }
    Management.correct(info, stateOf(info), stack, monitors.toArray(new MonitorInfo[0]));
  }

  /** The JVM cannot tell a wait for a P from a park. A thread that names a lock is in no doubt. */
  private static Thread.State stateOf(ThreadInfo info) {
    Thread.State seen = info.getThreadState();
    OsThreadFiber fiber = OsThreadFibers.withId(info.getThreadId());
    boolean inDoubt = seen != Thread.State.RUNNABLE && info.getLockName() == null;
    return inDoubt && fiber != null && fiber.state() == Thread.State.RUNNABLE
        ? Thread.State.RUNNABLE
        : seen;
  }
}
