package gmp.agent.continuations;

import gmp.agent.Engine;
import gmp.agent.jdk.Entrance;
import gmp.agent.jdk.MonitorUnmounts;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.StackReserve;
import gmp.agent.jdk.Threads;
import gmp.agent.jdk.VirtualThreads;
import gmp.agent.jdk.internal.vm.Continuation;
import gmp.agent.jdk.internal.vm.annotation.ChangesCurrentThread;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.G;
import gmp.runtime.M;
import gmp.runtime.Scheduler;
import gmp.runtime.SwitchReason;
import java.lang.invoke.VarHandle;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A fiber whose stack is a virtual thread's continuation. It mounts and unmounts that thread
 * itself. The JDK's own state machine runs only for monitors, and reports to {@link #execute}.
 */
public abstract class Strand extends ThreadFiber implements Executor, Runnable {
  /** Hears, on the carrier, of each of a strand's turns there. */
  public interface Meter {
    void mounted(Thread carrier);

    void unmounted(Thread carrier);
  }

  private static final AtomicIntegerFieldUpdater<Strand> INSPECTORS =
      AtomicIntegerFieldUpdater.newUpdater(Strand.class, "inspectors");

  final Stack stack = new Stack(this);

  /**
   * Whether JVMTI hears of the present turn's switches, and so whether the JVM may end the turn at
   * a monitor: see {@link MonitorContention}. A debugger or a profiler hears of every turn.
   */
  private boolean reportsToJvmti;

  /** Whether JVMTI may have a record of this thread, which only a report of its end frees. */
  private boolean knownToJvmti;

  /** Whether the JVM, rather than {@link #suspend}, last took this thread off its carrier. */
  private boolean leftAtMonitor;

  /** When the JVM did so because the monitor was contended; else zero. A hint, read by a race. */
  private long blockedSince;

  /** Whether the JVM could not save the stack when it was last asked to. */
  boolean saveFailed;

  /**
   * Whether native code may have left something on the M, such as an error code, since the strand
   * last waited. The JDK moves a virtual thread only where it waits or yields.
   */
  boolean usesOsState;

  /** No less than the part of the stack that was on the heap at the last {@link #suspend}. */
  private long savedAtMost;

  /**
   * The oldest waiter on {@link #waitingOn}, which may have been notified and so can have it next.
   */
  @Nullable Strand earlierWaiter;

  /** This strand's neighbours among the {@link MonitorWaiters}, under that monitor. */
  @Nullable Strand previousWaiter;

  @Nullable Strand nextWaiter;

  /** This strand's neighbours in {@link ConvertedThread#join}, under the joined thread's lock. */
  @Nullable Strand previousJoiner;

  @Nullable Strand nextJoiner;

  /** The number of {@link Inspection}s under way. */
  private volatile int inspectors;

  private volatile @Nullable Meter meter;

  Strand(Thread thread, Thread virtual) {
    super(thread, virtual);
    VirtualThreads.takeOver(virtual, this, stack);
  }

  /** The strand whose own code the caller is running. */
  @ForceInline
  static @Nullable Strand current() {
    Carrier carrier = Carrier.beneathCaller();
    M m = carrier == null ? null : carrier.m;
    G g = m == null ? null : m.runningG();
    return g == null ? null : (Strand) g.fiber();
  }

  /** The strand of a live converted thread, or of a virtual thread that gmp runs. */
  @ForceInline
  public static @Nullable Strand of(Thread thread) {
    if (VirtualThreads.isInstance(thread)) {
      return VirtualThreads.scheduler(thread) instanceof Strand strand ? strand : null;
    }
    return ConvertedThread.of(thread);
  }

  @ForceInline
  static Scheduler scheduler() {
    return Engine.installed().scheduler();
  }

  /** The meter that {@link #setMeter} gave. */
  public final @Nullable Meter meter() {
    return meter;
  }

  /** Has {@code listener} hear of every turn from the next on. */
  public final void setMeter(Meter listener) {
    meter = listener;
  }

  final void addInspectors(int change) {
    INSPECTORS.addAndGet(this, change);
  }

  /** The program's code, from its first line to the thread's end. */
  abstract void body();

  /** Called on the M after the body has returned. */
  abstract void ended();

  /** Called by the strand when the JVM has refused to save its stack. */
  void pinned() {}

  /** The bottom frame of the continuation. */
  @Override
  @Hidden
  public final void run() {
    if (reportsToJvmti) {
      VirtualThreads.CALL.notifyJvmtiStart(virtual);
    }
    try {
      body();
    } finally {
      if (knownToJvmti) {
        beginReporting();
        VirtualThreads.CALL.notifyJvmtiEnd(virtual);
      }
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
    carrier.ledger.open(carrier, this);
    Meter listener = meter;
    if (listener != null) {
      listener.mounted(carrier);
    }
    awaitInspectors();
    if (reportsToJvmti) {
      knownToJvmti = true;
      VirtualThreads.CALL.mount(virtual);
    } else {
      VirtualThreads.soCarrier(virtual, carrier);
      Threads.CALL.setCurrentThread(carrier, virtual);
    }
    carrier.current = thread;

    if (reportsToJvmti) {
      stack.run();
    } else {
      Entrance.run(carrier, stack);
      // The new state must be visible before the look for inspectors.
      VarHandle.fullFence();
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
        blockedSince = scheduler().now();
      }
    }
    if (reportsToJvmti) {
      unmountAndReport(carrier);
    } else {
      awaitInspectors();
      Threads.CALL.setCurrentThread(carrier, carrier);
      VirtualThreads.soCarrier(virtual, null);
    }
    listener = meter;
    if (listener != null) {
      listener.unmounted(carrier);
    }
    carrier.ledger.close(carrier, this);
    if (done) {
      ended();
    } else if (!leftAtMonitor) {
      int parked = m.hasDeadline() ? VirtualThreads.TIMED_PARKED : VirtualThreads.PARKED;
      VirtualThreads.soState(virtual, m.isParking() ? parked : VirtualThreads.YIELDED);
    }
    return done;
  }

  /** An inspector may be waiting for the report, and needs the carrier until it has finished. */
  @ChangesCurrentThread
  private void unmountAndReport(Carrier carrier) {
    if (!Release.HAS_SNAPSHOTS) {
      VirtualThreads.CALL.unmount(virtual);
      return;
    }
    Threads.CALL.setCurrentThread(carrier, carrier);
    VirtualThreads.CALL.notifyJvmtiUnmount(virtual, false);
    awaitInspectors();
    VirtualThreads.soCarrier(virtual, null);
    Threads.setInterrupted(carrier, false);
  }

  /** The JVM takes a virtual thread off its carrier only if its state is RUNNING. */
  private int runningState() {
    return reportsToJvmti || !Release.UNMOUNTS_AT_MONITORS
        ? VirtualThreads.RUNNING
        : VirtualThreads.PINNED;
  }

  /** Reports a turn that is under way, as though it began now. Called by the strand. */
  @Hidden
  final void beginReporting() {
    if (!reportsToJvmti) {
      StackReserve.ensure();
      VirtualThreads.CALL.notifyJvmtiMount(virtual, true);
      VirtualThreads.CALL.notifyJvmtiMount(virtual, false);
      reportsToJvmti = true;
      knownToJvmti = true;
      VirtualThreads.soState(virtual, VirtualThreads.RUNNING);
    }
  }

  /** The state has just changed, with a fence, so a later inspector will wait instead. */
  private void awaitInspectors() {
    while (inspectors != 0) {
      Threads.CALL.yield0();
    }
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
  protected final boolean staysOnM(SwitchReason why) {
    if (why == SwitchReason.PARK || why == SwitchReason.GOSCHED) {
      usesOsState = false;
    }
    Carrier carrier = (Carrier) Threads.CALL.currentCarrierThread();
    return usesOsState || !StackBudget.admits(this, carrier, why == SwitchReason.PARK);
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
      VirtualThreads.CALL.notifyJvmtiUnmount(virtual, true);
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
      VirtualThreads.CALL.notifyJvmtiMount(virtual, false);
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
    return ((Carrier) Threads.CALL.currentCarrierThread()).stackBytes() > StackBudget.DEEP_BYTES
        ? VirtualThreads.inCriticalSectionWhenDeep()
        : VirtualThreads.inCriticalSection();
  }

  @Override
  protected final void blocked() {
    Strand earlier = earlierWaiter;
    earlierWaiter = null;
    try {
      MonitorUnmounts.CALL.afterYield(virtual);
    } catch (OutOfMemoryError noRoomForTimeout) {
      // The wait ends as a spurious wake-up.
      if (VirtualThreads.casState(
          virtual, MonitorUnmounts.TIMED_WAITING, MonitorUnmounts.UNBLOCKED)) {
        scheduler().waits().unblock(this);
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
      scheduler().waits().unblock(this);
    }
  }

  /** A strand's continuation. A converted thread's unused continuation field points to it. */
  static final class Stack extends Continuation {
    final Strand strand;

    Stack(Strand strand) {
      super(VirtualThreads.scope(), strand);
      this.strand = strand;
    }

    /** The yield fails quietly, and the G waits on its M instead. */
    @Override
    protected void onPinned(Pinned reason) {
      strand.pinned();
    }
  }
}
