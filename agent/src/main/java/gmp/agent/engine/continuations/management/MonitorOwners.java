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
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Names the owners of the monitors that some threads are at. Nothing leads from a monitor to its
 * owner, so threads are asked what they hold, each at the price of a walk of its stack.
 *
 * <p>The answers outlive a request, since a thread's monitors cannot change until it runs. So a
 * program that asks about its threads one by one has each stack walked a few times, not each time.
 */
final class MonitorOwners {
  /** A thread that had a monitor when it had ended so many turns. */
  private record Sighting(long threadId, int turnsEnded) {
    boolean mayBeStale() {
      ConvertedThread thread = ThreadIndex.find(threadId);
      return thread == null || thread.carrier() != null || thread.turnsEnded() != turnsEnded;
    }
  }

  /**
   * By the monitor's name. It has every monitor of a thread that has not run since it was asked.
   */
  private static final Map<String, Sighting> SIGHTINGS = new ConcurrentHashMap<>();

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
    ThreadInfos request = new ThreadInfos(Integer.MAX_VALUE, true, false);
    askLastOwners(request);
    if (wanted.isEmpty()) {
      return;
    }
    SIGHTINGS.values().removeIf(Sighting::mayBeStale);
    List<ConvertedThread> unlikely = new ArrayList<>();
    if (Release.HAS_SNAPSHOTS) {
      for (ConvertedThread each : ConvertedThread.all()) {
        if (!each.mayHaveRunSinceAsked()) {
          continue;
        }
        if (each.carrier() == null && !each.heldMonitorsWhenAsked()) {
          unlikely.add(each);
        } else if (!wanted.isEmpty()) {
          ask(request, each);
        }
      }
    }
    if (!wanted.isEmpty()) {
      List<Thread> osThreads = ThreadLists.withoutHidden(Management.JVM.getThreads());
      long[] ids = ThreadInfos.idsOf(osThreads.toArray(new Thread[0]));
      for (ThreadInfo info : request.withoutMonitorOwners(ids)) {
        var unused = learnFrom(info, 0);
      }
    }
    if (!wanted.isEmpty()) {
      // All of them, or the next request would list every thread again to ask a few more.
      for (ConvertedThread each : unlikely) {
        ask(request, each);
      }
      // Another request may have asked the owner meanwhile.
      askLastOwners(request);
    }
  }

  private void askLastOwners(ThreadInfos request) {
    for (String monitor : new ArrayList<>(wanted.keySet())) {
      Sighting last = SIGHTINGS.get(monitor);
      if (last != null && wanted.containsKey(monitor)) {
        lookAmong(request.withoutMonitorOwners(new long[] {last.threadId()}));
      }
    }
  }

  private void ask(ThreadInfos request, ConvertedThread candidate) {
    int turnsEnded = candidate.turnsEnded();
    long[] id = {Threads.id(candidate.thread())};
    candidate.noteAsked(turnsEnded, learnFrom(request.withoutMonitorOwners(id)[0], turnsEnded));
  }

  /** Says whether the thread has any monitor. */
  private boolean learnFrom(@Nullable ThreadInfo info, int turnsEnded) {
    if (info == null) {
      return false;
    }
    MonitorInfo[] held = info.getLockedMonitors();
    for (MonitorInfo monitor : held) {
      // Another request may have a later answer than this one.
      SIGHTINGS.merge(
          monitor.toString(),
          new Sighting(info.getThreadId(), turnsEnded),
          (known, added) -> known.mayBeStale() ? added : known);
      found(monitor.toString(), info);
    }
    return held.length > 0;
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
