package gmp.agent.engine.continuations.management;

import gmp.agent.engine.Installed;
import gmp.agent.engine.MainLaunch;
import gmp.agent.engine.continuations.ConvertedThread;
import gmp.agent.engine.continuations.ThreadHooks;
import gmp.agent.jdk.Management;
import gmp.agent.jdk.Threads;
import java.lang.management.ThreadInfo;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the {@code java.util.concurrent} locks that converted threads hold, at no cost to locking.
 *
 * <p>The JVM walks the heap for such locks, and files each under its owner's OS thread. A converted
 * thread has none, so for the length of the walk it borrows sysmon's. That one never ends, and
 * takes a stray interrupt or unpark as an early wake-up. The locks are caught on their way into
 * sysmon's {@code ThreadInfo}, and sorted by owner here.
 */
final class Synchronizers {
  /** The thread that is in {@link #dump}. */
  private static volatile @Nullable Thread collector;

  /** Only the collector touches this. */
  private static final List<Object> CAUGHT = new ArrayList<>();

  private final IdentityHashMap<Thread, List<Object>> byOwner = new IdentityHashMap<>();

  /** Sees the locks of every {@code ThreadInfo} that is made. */
  static void offer(Object[] locks) {
    if (collector == Thread.currentThread()) {
      Collections.addAll(CAUGHT, locks);
    }
  }

  /** The locks that {@link #dump} found for a converted thread. */
  Object[] heldBy(Thread owner) {
    return byOwner.getOrDefault(owner, List.of()).toArray();
  }

  /** The JVM's dump of these threads, with their locks. */
  @Nullable ThreadInfo[] dump(long[] ids, boolean withMonitors, int maxDepth) {
    List<Thread> borrowers = new ArrayList<>();
    for (long id : ids) {
      ConvertedThread converted = ThreadIndex.find(id);
      // Main has the launcher's OS thread.
      if (converted != null && converted.thread() != MainLaunch.LAUNCHER) {
        borrowers.add(converted.thread());
      }
    }
    Thread lender = Sysmon.thread();
    long[] withLender = including(ids, Threads.id(lender));
    Installed.platform().reserveStack();
    synchronized (CAUGHT) {
      try {
        collector = Thread.currentThread();
        ThreadHooks.expectBorrowedOsThreads();
        for (int i = 0; i < borrowers.size(); i++) {
          Management.lendOsThread(lender, borrowers.get(i));
        }
        @Nullable ThreadInfo[] infos =
            Management.JVM.dumpThreads0(withLender, withMonitors, true, maxDepth);
        sortCaught();
        return Arrays.copyOf(infos, ids.length);
      } finally {
        // No iterator, since the heap may be full.
        for (int i = 0; i < borrowers.size(); i++) {
          Management.takeBackOsThread(borrowers.get(i));
        }
        collector = null;
        CAUGHT.clear();
      }
    }
  }

  /** The JVM crashes if it is given a lock's owner twice, and a program may guess any id. */
  private static long[] including(long[] ids, long wanted) {
    for (long id : ids) {
      if (id == wanted) {
        return ids;
      }
    }
    long[] more = Arrays.copyOf(ids, ids.length + 1);
    more[ids.length] = wanted;
    return more;
  }

  private void sortCaught() {
    for (Object lock : CAUGHT) {
      Thread owner = Management.ownerOf(lock);
      if (owner != null) {
        byOwner.computeIfAbsent(owner, unused -> new ArrayList<>()).add(lock);
      }
    }
  }
}
