package gmp.agent.engine.continuations.management;

import gmp.agent.engine.ThreadLists;
import gmp.agent.jdk.Management;
import gmp.agent.jdk.Threads;
import java.lang.management.ThreadInfo;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/**
 * Finds cycles of threads, each waiting for a lock that the next holds. The JVM looks at one
 * instant; this looks twice, and believes only the waits that have not changed in between.
 */
final class Deadlocks {
  /** A thread's wait. The counts tell one wait for a lock from a later one for the same lock. */
  private record Wait(long owner, String lock, long timesBlocked, long timesWaited) {}

  private Deadlocks() {}

  static Thread[] find(boolean includeLocks) {
    Map<Long, Thread> waiters = new LinkedHashMap<>();
    for (Thread thread : ThreadLists.beanThreads()) {
      boolean waitsForLock =
          includeLocks && Management.ownerOf(LockSupport.getBlocker(thread)) != null;
      if (waitsForLock || Threads.CALL.threadState(thread) == Thread.State.BLOCKED) {
        waiters.put(Threads.id(thread), thread);
      }
    }
    long[] ids = ThreadInfos.idsOf(waiters.values().toArray(new Thread[0]));
    Map<Long, Wait> waits = ids.length == 0 ? new HashMap<>() : waitsOf(ids, includeLocks);
    if (!onCycles(waits).isEmpty()) {
      waits.entrySet().retainAll(waitsOf(ids, includeLocks).entrySet());
    }
    waiters.keySet().retainAll(onCycles(waits));
    return waiters.values().toArray(new Thread[0]);
  }

  private static Map<Long, Wait> waitsOf(long[] ids, boolean includeLocks) {
    ThreadInfos request = new ThreadInfos(Integer.MAX_VALUE, true, false);
    var infos = request.withoutMonitorOwners(ids);
    var unused = request.ownersAmong(infos);
    Map<Long, Wait> waits = new HashMap<>();
    for (ThreadInfo info : infos) {
      if (info != null
          && info.getLockOwnerId() >= 0
          && (includeLocks || info.getThreadState() == Thread.State.BLOCKED)) {
        waits.put(
            info.getThreadId(),
            new Wait(
                info.getLockOwnerId(),
                info.getLockName(),
                Management.timesBlocked(info),
                info.getWaitedCount()));
      }
    }
    return waits;
  }

  /** Each thread waits for one other, so a walk that meets itself has closed a cycle. */
  private static Set<Long> onCycles(Map<Long, Wait> waits) {
    Set<Long> found = new HashSet<>();
    Map<Long, Long> firstReachedFrom = new HashMap<>();
    for (Long start : waits.keySet()) {
      long at = start;
      for (Wait wait = waits.get(at);
          wait != null && firstReachedFrom.putIfAbsent(at, start) == null;
          wait = waits.get(at)) {
        at = wait.owner();
      }
      if (start.equals(firstReachedFrom.get(at))) {
        for (Wait wait = waits.get(at); wait != null && found.add(at); wait = waits.get(at)) {
          at = wait.owner();
        }
      }
    }
    return found;
  }
}
