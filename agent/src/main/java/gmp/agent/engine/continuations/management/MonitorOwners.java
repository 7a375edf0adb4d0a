package gmp.agent.engine.continuations.management;

import gmp.agent.engine.ThreadLists;
import gmp.agent.engine.continuations.ConvertedThread;
import gmp.agent.jdk.Management;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.Threads;
import java.lang.management.MonitorInfo;
import java.lang.management.ThreadInfo;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Names the owners of the monitors that some threads are at. Nothing leads from a monitor to its
 * owner, so threads are asked what they hold, each at the price of a walk of its stack.
 */
final class MonitorOwners {
  /** The threads that still lack an owner, by the name of their monitor. */
  private final Map<String, List<ThreadInfo>> wanted = new HashMap<>();

  /** Adds a thread that is entering a monitor or waiting on one. */
  void seekFor(ThreadInfo info) {
    String monitor = info.getLockName();
    if (monitor == null || info.getLockOwnerId() >= 0) {
      return;
    }
    List<ThreadInfo> others = wanted.get(monitor);
    if (others == null) {
      others = new ArrayList<>();
      wanted.put(monitor, others);
    }
    others.add(info);
  }

  /** Looks among threads that have been asked for their monitors already. */
  void lookAmong(@Nullable ThreadInfo[] candidates) {
    for (ThreadInfo candidate : candidates) {
      if (candidate != null) {
        for (MonitorInfo monitor : candidate.getLockedMonitors()) {
          found(monitor.toString(), candidate);
        }
      }
    }
  }

  /** Asks threads, the likeliest first, until every monitor has an owner or none is left to ask. */
  void lookEverywhere() {
    if (wanted.isEmpty()) {
      return;
    }
    ThreadInfos request = new ThreadInfos(Integer.MAX_VALUE, true, false);
    List<ConvertedThread> unlikely = new ArrayList<>();
    if (Release.HAS_SNAPSHOTS) {
      for (ConvertedThread each : ConvertedThread.all()) {
        if (each.heldMonitorsWhenAsked()) {
          ask(request, each);
        } else if (each.mayHaveRunSinceAsked()) {
          unlikely.add(each);
        }
      }
    }
    if (!wanted.isEmpty()) {
      List<Thread> osThreads = ThreadLists.withoutHidden(Management.JVM.getThreads());
      lookAmong(request.withoutMonitorOwners(ThreadInfos.idsOf(osThreads.toArray(new Thread[0]))));
    }
    for (ConvertedThread each : unlikely) {
      ask(request, each);
    }
  }

  private void ask(ThreadInfos request, ConvertedThread candidate) {
    if (!wanted.isEmpty()) {
      lookAmong(request.withoutMonitorOwners(new long[] {Threads.id(candidate.thread())}));
    }
  }

  private void found(String monitor, ThreadInfo owner) {
    List<ThreadInfo> seekers = wanted.remove(monitor);
    if (seekers != null) {
      for (ThreadInfo each : seekers) {
        // The owner may have been seen entering the monitor a moment ago.
        if (each.getThreadId() != owner.getThreadId()) {
          Management.setLockOwner(each, owner.getThreadId(), owner.getThreadName());
        }
      }
    }
  }
}
