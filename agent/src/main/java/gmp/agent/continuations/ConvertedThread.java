package gmp.agent.continuations;

import gmp.agent.Log;
import gmp.agent.hooks.Census;
import gmp.agent.hooks.LifeWitness;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.Threads;
import gmp.agent.jdk.VirtualThreads;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.Fiber;
import gmp.runtime.Scheduler;
import gmp.runtime.WaitReason;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A platform thread that runs as a G. It does for the thread what the JVM would have. */
public class ConvertedThread extends Strand {
  /** Whether {@link OsStateHooks} has locked the thread to its M. Only the thread touches this. */
  boolean lockedForOsState;

  /** What the thread's saved stack takes of the {@link StackBudget}. Belongs to its present M. */
  int stackPages;

  // The ledger of the thread's carrier writes these, and the tally publishes the rest.
  volatile long allocationTally;
  long cpuNanos;
  long systemNanos;
  boolean ranLong;

  /** The starter, as the JVM knows it, until the {@link LifeWitness} has been told. */
  private @Nullable Thread parent;

  /** The Gs in {@link #join}, linked so that it needs no memory. Guarded by the stack's monitor. */
  private @Nullable Strand firstJoiner;

  ConvertedThread(Thread thread) {
    super(thread, VirtualThreads.newShadow(thread));
    VirtualThreads.setLocks(virtual, stack, this);
  }

  /** The strand of a converted thread that has started and not ended. */
  @ForceInline
  public static @Nullable ConvertedThread of(Thread thread) {
    // A carrier's field points to a stack too: that of whichever strand it is running.
    return Threads.lvContinuation(thread) instanceof Stack stack && stack.strand.thread == thread
        ? (ConvertedThread) stack.strand
        : null;
  }

  /** Every converted thread that is alive. */
  public static List<ConvertedThread> all() {
    List<ConvertedThread> live = new ArrayList<>();
    for (Fiber fiber : scheduler().fibers()) {
      if (fiber instanceof ConvertedThread converted && of(converted.thread) == converted) {
        live.add(converted);
      }
    }
    return live;
  }

  /** Takes the place of {@code Thread.start0}. If it throws, the thread is as it was. */
  final void start() {
    if (LifeWitness.active != null) {
      parent = ThreadHooks.knownToJvm();
    }
    KeepAlive.threadStarting(thread);
    Census.threadStarted();
    boolean started = false;
    try {
      Threads.setContinuation(thread, stack);
      Threads.setStatus(thread, Threads.STATUS_RUNNABLE);
      scheduler().spawn(this);
      started = true;
    } finally {
      if (!started) {
        Threads.setStatus(thread, Threads.STATUS_NEW);
        Threads.setContinuation(thread, null);
        Census.threadEnded();
        KeepAlive.threadEnded(thread);
      }
    }
  }

  @Override
  @Hidden
  @SuppressWarnings("DoNotCall") // This is the thread.
  void body() {
    if (parent != null) {
      reportStart(parent);
    }
    try {
      thread.run();
    } catch (Throwable uncaught) {
      dispatch(uncaught);
    }
    try {
      Threads.CALL.exit(thread);
    } catch (Throwable ignored) {
      // The JVM ignores a failure here too.
    }
    LifeWitness witness = LifeWitness.active;
    if (witness != null) {
      witness.ended(virtual);
    }
    terminate();
  }

  @Hidden
  private void reportStart(Thread starter) {
    parent = null;
    LifeWitness witness = LifeWitness.active;
    if (witness != null) {
      witness.started(virtual, starter);
    }
  }

  /**
   * Not hidden: the thread may wait here, and the JDK cannot walk a stack of hidden frames alone.
   */
  private void terminate() {
    Census.threadEnded();
    synchronized (thread) {
      Threads.setStatus(thread, Threads.STATUS_TERMINATED);
      Threads.setContinuation(thread, null);
      thread.notifyAll();
    }
    if (!Release.UNMOUNTS_AT_MONITORS) {
      wakeJoiners();
    }
  }

  private void wakeJoiners() {
    synchronized (stack) {
      for (Strand joiner = firstJoiner; joiner != null; joiner = joiner.nextJoiner) {
        scheduler().waits().wake(joiner);
      }
    }
  }

  /** {@code Thread.join}, without the monitor. Zero means no time-out. */
  @Hidden
  final void join(Strand joiner, long millis) throws InterruptedException {
    long deadline =
        millis == 0
            ? Scheduler.NEVER
            : scheduler().deadlineAfter(TimeUnit.MILLISECONDS.toNanos(millis));
    synchronized (stack) {
      if (firstJoiner != null) {
        firstJoiner.previousJoiner = joiner;
      }
      joiner.nextJoiner = firstJoiner;
      firstJoiner = joiner;
    }
    try {
      joiner.timesWaited++;
      while (thread.isAlive() && scheduler().now() < deadline) {
        if (Thread.interrupted()) {
          throw new InterruptedException();
        }
        scheduler().waits().park(joiner, WaitReason.JOIN, deadline);
      }
    } finally {
      // No call here, since one could overflow the stack and leave the list broken.
      synchronized (stack) {
        Strand before = joiner.previousJoiner;
        Strand after = joiner.nextJoiner;
        if (before == null) {
          firstJoiner = after;
        } else {
          before.nextJoiner = after;
        }
        if (after != null) {
          after.previousJoiner = before;
        }
        joiner.previousJoiner = null;
        joiner.nextJoiner = null;
      }
    }
  }

  @Hidden
  private void dispatch(Throwable uncaught) {
    try {
      Threads.CALL.dispatchUncaughtException(thread, uncaught);
    } catch (Throwable fromHandler) {
      try {
        // The line that the JVM prints.
        Log.write(
            "\nException: "
                + fromHandler.getClass().getName()
                + " thrown from the UncaughtExceptionHandler in thread \""
                + thread.getName()
                + "\"\n");
      } catch (OutOfMemoryError ignored) {
        // The thread must still end.
      }
    }
  }

  @Override
  void ended() {
    VirtualThreads.soState(virtual, VirtualThreads.TERMINATED);
    StackBudget.release(this);
    KeepAlive.threadEnded(thread);
  }

  /** The thread's interrupt status has just been set. */
  final void interrupted() {
    Strand.scheduler().waits().givePermit(this);
    Strand.scheduler().waits().wake(this);
    if (waitingOn != null) {
      // Only the JDK's own code can end a virtual thread's Object.wait.
      virtual.interrupt();
    }
  }
}
