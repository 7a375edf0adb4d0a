package gmp.agent.engine.continuations;

import gmp.agent.engine.Installed;
import gmp.agent.jdk.Entrance;
import gmp.agent.jdk.MonitorUnmounts;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.Threads;
import gmp.agent.jdk.Transitions;
import gmp.agent.jdk.VirtualThreads;
import gmp.agent.jdk.internal.vm.Continuation;
import gmp.agent.jdk.internal.vm.annotation.ChangesCurrentThread;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.G;
import gmp.runtime.M;
import gmp.runtime.SwitchReason;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * A fiber whose stack is a virtual thread's continuation. It enters and leaves that stack itself.
 * The JDK's own state machine runs only for monitors, and reports to {@link #execute}.
 */
public abstract class ContinuationFiber extends MountableFiber implements Executor, Runnable {
  final Stack stack = new Stack(this);

  /** Whether the JVM, rather than {@link #suspend}, last took this thread off its carrier. */
  private boolean leftAtMonitor;

  /** When the JVM did so because the monitor was contended; else zero. A hint, read by a race. */
  private long blockedSince;

  /** Whether the JVM could not save the stack when it was last asked to. */
  boolean saveFailed;

  /**
   * Whether native code may have left something on the M, such as an error code, since the fiber
   * last waited. The JDK moves a virtual thread only where it waits or yields.
   */
  boolean usesOsState;

  /** No less than the part of the stack that was on the heap at the last {@link #suspend}. */
  private long savedAtMost;

  ContinuationFiber(Thread thread, Thread virtual) {
    super(thread, virtual);
    VirtualThreads.takeOver(virtual, this, stack);
  }

  /** The fiber whose own code the caller is running. */
  @ForceInline
  public static @Nullable ContinuationFiber current() {
    Carrier carrier = Carrier.beneathCaller();
    M m = carrier == null ? null : carrier.m;
    G g = m == null ? null : m.runningG();
    return g == null ? null : (ContinuationFiber) g.fiber();
  }

  /** The fiber of a live converted thread, or of a virtual thread that gmp runs. */
  @ForceInline
  public static @Nullable ContinuationFiber of(Thread thread) {
    if (VirtualThreads.isInstance(thread)) {
      return VirtualThreads.scheduler(thread) instanceof ContinuationFiber fiber ? fiber : null;
    }
    return ConvertedThread.of(thread);
  }

  /** The program's code, from its first line to the thread's end. */
  abstract void body();

  /** Called on the M after the body has returned. */
  abstract void ended();

  /** Called by the fiber when the JVM has refused to save its stack. */
  void pinned() {}

  /** The bottom frame of the continuation. */
  @Override
  @Hidden
  public final void run() {
    reportStart();
    try {
      body();
    } finally {
      reportEnd();
    }
  }

  @Override
  @ChangesCurrentThread
  @ForceInline
  protected final boolean resume(M m) {
    Carrier carrier = (Carrier) Threads.CALL.currentCarrierThread();
    reportsToJvmti =
        leftAtMonitor || ContinuationsEngine.reportsEveryTurn || MonitorContention.letsLeave(this);
    claimStack();
    turnBegins(carrier);
    mount(carrier);

    if (reportsToJvmti) {
      stack.run();
    } else {
      Entrance.run(carrier, stack);
    }

    carrier.current = carrier;
    turnsEnded++;
    boolean done = stack.isDone();
    int state = VirtualThreads.state(virtual);
    if (!done && state != VirtualThreads.PARKING) {
      leftAtMonitor = true;
      if (this instanceof ConvertedThread converted) {
        StackBudget.recount(converted);
      }
      if (state == MonitorUnmounts.BLOCKING) {
        timesBlocked++;
        blockedSince = Installed.scheduler().now();
      }
    }
    unmount(carrier);
    turnEnded(carrier);
    if (done) {
      ended();
    } else if (!leftAtMonitor) {
      int parked = m.hasDeadline() ? VirtualThreads.TIMED_PARKED : VirtualThreads.PARKED;
      VirtualThreads.soState(virtual, m.isParking() ? parked : VirtualThreads.YIELDED);
    }
    carrier.recentWaiters.unblockChosen(m);
    return done;
  }

  /** Marks the virtual thread as running, once nobody is walking its stack. */
  private void claimStack() {
    while (true) {
      int state = VirtualThreads.state(virtual);
      if ((state & VirtualThreads.SUSPENDED) == 0
          && (!leftAtMonitor || !MonitorUnmounts.isLeaving(state))
          && VirtualThreads.casState(virtual, state, runningState())) {
        break;
      }
      Threads.CALL.yield0();
    }
    if (leftAtMonitor) {
      leftAtMonitor = false;
      blockedSince = 0;
      savedAtMost = ContinuationsEngine.stackLimit + 1;
      MonitorUnmounts.resumed(virtual);
    }
  }

  @Override
  @ForceInline
  @Hidden
  public final void giveWay() {
    usesOsState = false;
    super.giveWay();
  }

  @Override
  public final boolean staysOnM(SwitchReason why) {
    if (why == SwitchReason.PARK || why == SwitchReason.GOSCHED) {
      usesOsState = false;
    }
    Carrier carrier = (Carrier) Threads.CALL.currentCarrierThread();
    return usesOsState
        || lockedForOsState
        || hasLeft(carrier)
        || !StackBudget.admits(this, carrier, why == SwitchReason.PARK);
  }

  @Override
  @Hidden
  @ForceInline
  protected final boolean suspend() {
    if (hasSavedTooMuch()) {
      return false;
    }
    VirtualThreads.soState(virtual, VirtualThreads.PARKING);
    if (reportsToJvmti) {
      Transitions.beginUnmount(virtual);
    }
    saveFailed = false;
    try {
      if (reportsToJvmti || !Entrance.isInnermost(stack)) {
        Continuation.yield(VirtualThreads.scope());
      } else if (!Entrance.leave()) {
        pinned();
      }
    } catch (OutOfMemoryError heapFull) {
      saveFailed = true;
      StackBudget.heapWasFull();
    } catch (StackOverflowError largerThanTheCollectorHolds) {
      saveFailed = true;
    }
    // Read again, since this is another turn.
    if (reportsToJvmti) {
      Transitions.endMount(virtual);
    }
    if (VirtualThreads.state(virtual) != VirtualThreads.PARKING) {
      return true;
    }
    VirtualThreads.soState(virtual, runningState());
    return false;
  }

  /**
   * Saved frames return to the OS stack only as needed, so a recursion that waits now and then
   * would never overflow. The older ones are seldom in the CPU's cache, and so seldom counted.
   */
  private boolean hasSavedTooMuch() {
    savedAtMost += VirtualThreads.newestSavedBytes(stack);
    if (savedAtMost > ContinuationsEngine.stackLimit) {
      savedAtMost = VirtualThreads.savedStackBytes(stack);
    }
    return savedAtMost > ContinuationsEngine.stackLimit;
  }

  @Override
  protected final boolean isCritical() {
    Carrier carrier = (Carrier) Threads.CALL.currentCarrierThread();
    if (hasLeft(carrier)) {
      return true;
    }
    return carrier.stackBytes() > StackBudget.DEEP_BYTES
        ? VirtualThreads.inCriticalSectionWhenDeep()
        : VirtualThreads.inCriticalSection();
  }

  /** The JDK wakes a virtual thread's joiners after its end, where there is no stack to leave. */
  private static boolean hasLeft(Carrier carrier) {
    return carrier.current == carrier;
  }

  @Override
  protected final void blocked() {
    VisibleFiber earlier = earlierWaiter;
    earlierWaiter = null;
    try {
      MonitorUnmounts.CALL.afterYield(virtual);
    } catch (OutOfMemoryError noRoomForTimeout) {
      // The wait ends as a spurious wake-up.
      if (VirtualThreads.casState(
          virtual, MonitorUnmounts.TIMED_WAITING, MonitorUnmounts.UNBLOCKED)) {
        Installed.scheduler().waits().unblock(this);
      }
    }
    if (earlier != null && VirtualThreads.state(earlier.virtual) == MonitorUnmounts.BLOCKED) {
      MonitorUnmounts.CALL.unblock(earlier.virtual);
    }
  }

  /**
   * The JDK says that the thread can go on. It also says so needlessly, after walking its stack.
   */
  @Override
  public void execute(Runnable jdkContinuation) {
    if (Release.UNMOUNTS_AT_MONITORS
        && (VirtualThreads.state(virtual) & ~VirtualThreads.SUSPENDED)
            == MonitorUnmounts.UNBLOCKED) {
      long since = blockedSince;
      if (since != 0) {
        MonitorContention.waitEnded(since);
      }
      Installed.scheduler().waits().unblock(this);
    }
  }

  /** A fiber's continuation. A converted thread's unused continuation field points to it. */
  static final class Stack extends Continuation {
    final ContinuationFiber fiber;

    Stack(ContinuationFiber fiber) {
      super(VirtualThreads.scope(), fiber);
      this.fiber = fiber;
    }

    /** The yield fails quietly, and the G waits on its M instead. */
    @Override
    protected void onPinned(Pinned reason) {
      fiber.pinned();
    }
  }
}
