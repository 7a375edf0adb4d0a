package gmp.agent.engine.continuations;

import gmp.agent.base.Log;
import gmp.agent.engine.Installed;
import gmp.agent.engine.LifeListener;
import gmp.agent.engine.StartSampler;
import gmp.agent.engine.ThreadCounts;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.Threads;
import gmp.agent.jdk.VirtualThreads;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.Fiber;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A platform thread that runs as a G. It does for the thread what the JVM would have. */
public class ConvertedThread extends ContinuationFiber {

  /** What the thread's saved stack takes of the {@link StackBudget}. Belongs to its present M. */
  int stackPages;

  // For that budget: the thread's recent waits with a deep stack, and when the first began.
  int deepWaits;
  long deepWaitsSince;

  // The CarrierUsage of the thread's carrier writes these, and the first publishes the rest.
  volatile long allocationWord;
  long cpuNanos;
  long systemNanos;
  boolean ranLong;
  boolean timesItself;

  // The most that ThreadUsage has told the program.
  volatile long statedCpuNanos;
  volatile long statedUserNanos;

  /** The starter, as the JVM knows it, until the {@link LifeListener} has been told. */
  private @Nullable Thread parent;

  /** The first of the {@link Joiners}. Guarded by the stack's monitor. */
  @Nullable VisibleFiber firstJoiner;

  ConvertedThread(Thread thread) {
    super(thread, VirtualThreads.newShadow(thread));
    VirtualThreads.setLocks(virtual, stack, this);
  }

  /** The fiber of a converted thread that has started and not ended. */
  @ForceInline
  public static @Nullable ConvertedThread of(Thread thread) {
    // A carrier's field points to a stack too: that of whichever fiber it is running.
    return Threads.lvContinuation(thread) instanceof Stack stack && stack.fiber.thread == thread
        ? (ConvertedThread) stack.fiber
        : null;
  }

  /** Every converted thread that is alive. */
  public static List<ConvertedThread> all() {
    List<ConvertedThread> live = new ArrayList<>();
    for (Fiber fiber : Installed.scheduler().fibers()) {
      if (fiber instanceof ConvertedThread converted && of(converted.thread) == converted) {
        live.add(converted);
      }
    }
    return live;
  }

  /** Takes the place of {@code Thread.start0}. If it throws, the thread is as it was. */
  final void start() {
    if (LifeListener.active != null) {
      parent = ThreadHooks.knownToJvm();
    }
    StartSampler.starting(this);
    KeepAlive.threadStarting(thread);
    ThreadCounts.threadStarted();
    boolean started = false;
    try {
      Threads.setContinuation(thread, stack);
      Threads.setStatus(thread, Threads.STATUS_RUNNABLE);
      Installed.scheduler().spawn(this);
      started = true;
    } finally {
      if (!started) {
        Threads.setStatus(thread, Threads.STATUS_NEW);
        Threads.setContinuation(thread, null);
        ThreadCounts.threadEnded();
        KeepAlive.threadEnded(thread);
      }
    }
  }

  @Override
  @Hidden
  @SuppressWarnings("DoNotCall") // This is the thread.
  void body() {
    if (parent != null) {
      tellListener(parent);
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
    LifeListener listener = LifeListener.active;
    if (listener != null) {
      listener.ended(virtual);
    }
    terminate();
  }

  @Hidden
  private void tellListener(Thread starter) {
    parent = null;
    LifeListener listener = LifeListener.active;
    if (listener != null) {
      listener.started(virtual, starter);
    }
  }

  /**
   * Not hidden: the thread may wait here, and the JDK cannot walk a stack of hidden frames alone.
   */
  private void terminate() {
    ThreadCounts.threadEnded();
    synchronized (thread) {
      Threads.setStatus(thread, Threads.STATUS_TERMINATED);
      Threads.setContinuation(thread, null);
      thread.notifyAll();
    }
    if (!Release.UNMOUNTS_AT_MONITORS) {
      Joiners.wakeAll(this);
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

  @Override
  public final void interrupted() {
    super.interrupted();
    if (waitingOn != null) {
      // Only the JDK's own code can end a virtual thread's Object.wait.
      virtual.interrupt();
    }
  }
}
