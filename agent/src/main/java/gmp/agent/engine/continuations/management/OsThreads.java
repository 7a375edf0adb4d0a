package gmp.agent.engine.continuations.management;

import gmp.agent.engine.ThreadLists;
import gmp.agent.engine.continuations.ThreadHooks;
import gmp.agent.jdk.Management;
import gmp.agent.jdk.MonitorMemory;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.Threads;
import java.lang.management.ThreadInfo;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The OS threads that there are at one moment of a request, among them gmp's hidden ones. */
final class OsThreads {
  private static final long NO_THREAD = Long.MAX_VALUE;

  private final Thread[] all = Management.JVM.getThreads();
  private final Map<Long, Thread> hidden = new HashMap<>();
  private final Set<Long> shown = new HashSet<>();
  private final long oldestHidden;
  private @Nullable MonitorMemory monitorMemory;

  OsThreads() {
    long oldest = NO_THREAD;
    for (Thread thread : all) {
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

  /**
   * A program may guess any id, even that of an M which is only now starting. The JVM's unlisted
   * threads, such as its compilers, are older than gmp's.
   */
  long[] withoutMs(long[] ids) {
    long[] safe = new long[ids.length];
    for (int i = 0; i < ids.length; i++) {
      safe[i] = ids[i] < oldestHidden || shown.contains(ids[i]) ? ids[i] : NO_THREAD;
    }
    return safe;
  }

  /** An answer of the JVM's, as the program may see it. */
  @Nullable ThreadInfo withoutCarriers(@Nullable ThreadInfo fromJvm) {
    if (fromJvm == null || hidden.containsKey(fromJvm.getThreadId())) {
      return null;
    }
    Thread carrier = hidden.get(fromJvm.getLockOwnerId());
    if (carrier != null) {
      // From JDK 24, the owner may have left it since.
      Thread owner = Release.UNMOUNTS_AT_MONITORS ? null : ThreadHooks.runningOn(carrier);
      Management.setLockOwner(
          fromJvm, owner == null ? -1 : Threads.id(owner), owner == null ? null : owner.getName());
    }
    return fromJvm;
  }

  /** Until JDK 23: the thread that has the monitor at which this carrier stands, if any. */
  @Nullable Thread monitorOwnerAwaitedOn(Thread carrier) {
    if (monitorMemory == null) {
      monitorMemory = new MonitorMemory(all);
    }
    return ThreadHooks.runningOn(monitorMemory.ownerAwaitedBy(carrier));
  }
}
