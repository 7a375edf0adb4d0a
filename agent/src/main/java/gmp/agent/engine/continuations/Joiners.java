package gmp.agent.engine.continuations;

import gmp.agent.engine.Installed;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.Scheduler;
import gmp.runtime.WaitReason;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * The Gs that wait for a converted thread to end, until JDK 23, where {@code Object.wait} would
 * keep an M for each. They are linked through their fibers, so that joining needs no memory.
 */
public final class Joiners {
  private Joiners() {}

  /** Called by a thread that has just ended. */
  static void wakeAll(ConvertedThread target) {
    synchronized (target.stack) {
      for (VisibleFiber joiner = target.firstJoiner; joiner != null; joiner = joiner.nextWaiter) {
        Installed.scheduler().waits().wake(joiner);
      }
    }
  }

  /** The thread that each joiner waits for, found by a visit to every G. For dumps. */
  public static Map<Thread, Thread> targets() {
    IdentityHashMap<Thread, Thread> targets = new IdentityHashMap<>();
    for (ConvertedThread target : ConvertedThread.all()) {
      synchronized (target.stack) {
        for (VisibleFiber each = target.firstJoiner; each != null; each = each.nextWaiter) {
          targets.put(each.thread, target.thread);
        }
      }
    }
    return targets;
  }

  /** {@code Thread.join}, without the monitor. Zero means no time-out. */
  @Hidden
  public static void join(ConvertedThread target, VisibleFiber joiner, long millis)
      throws InterruptedException {
    long deadline =
        millis == 0
            ? Scheduler.NEVER
            : Installed.scheduler().deadlineAfter(TimeUnit.MILLISECONDS.toNanos(millis));
    synchronized (target.stack) {
      if (target.firstJoiner != null) {
        target.firstJoiner.previousWaiter = joiner;
      }
      joiner.nextWaiter = target.firstJoiner;
      target.firstJoiner = joiner;
    }
    try {
      joiner.timesWaited++;
      while (target.thread.isAlive() && Installed.scheduler().now() < deadline) {
        if (Thread.interrupted()) {
          throw new InterruptedException();
        }
        Installed.scheduler().waits().park(joiner, WaitReason.JOIN, deadline);
      }
    } finally {
      // No call here, since one could overflow the stack and leave the list broken.
      synchronized (target.stack) {
        VisibleFiber before = joiner.previousWaiter;
        VisibleFiber after = joiner.nextWaiter;
        if (before == null) {
          target.firstJoiner = after;
        } else {
          before.nextWaiter = after;
        }
        if (after != null) {
          after.previousWaiter = before;
        }
        joiner.previousWaiter = null;
        joiner.nextWaiter = null;
      }
    }
  }
}
