package gmp.agent.engine.continuations;

import gmp.agent.jdk.Release;
import gmp.agent.jdk.StackReserve;
import gmp.agent.jdk.Threads;
import gmp.agent.jdk.Transitions;
import gmp.agent.jdk.VirtualThreads;
import gmp.agent.jdk.internal.vm.annotation.ChangesCurrentThread;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;

/**
 * The JVM's view of a fiber: which carrier its virtual thread is on. It tells JVMTI of each change
 * if need be, and makes none while an {@link Inspection} is under way.
 */
public abstract class MountableFiber extends VisibleFiber {
  private static final AtomicIntegerFieldUpdater<MountableFiber> INSPECTORS =
      AtomicIntegerFieldUpdater.newUpdater(MountableFiber.class, "inspectors");

  /**
   * Whether JVMTI hears of the present turn's switches, and so whether the JVM may end the turn at
   * a monitor: see {@link MonitorContention}. A debugger or a profiler hears of every turn.
   */
  boolean reportsToJvmti;

  /** Whether JVMTI may have a record of this thread, which only a report of its end frees. */
  private boolean knownToJvmti;

  /** Whether {@link OsStateHooks} has locked the thread to its M. Only the thread writes this. */
  boolean lockedForOsState;

  /** The number of {@link Inspection}s under way. */
  private volatile int inspectors;

  MountableFiber(Thread thread, Thread virtual) {
    super(thread, virtual);
  }

  final void addInspectors(int change) {
    INSPECTORS.addAndGet(this, change);
  }

  /** Makes this the calling carrier's current thread. Its state has just been claimed. */
  @ChangesCurrentThread
  @ForceInline
  final void mount(Carrier carrier) {
    awaitInspectors();
    if (reportsToJvmti) {
      knownToJvmti = true;
      VirtualThreads.CALL.mount(virtual);
    } else {
      VirtualThreads.soCarrier(virtual, carrier);
      Threads.CALL.setCurrentThread(carrier, virtual);
    }
    carrier.current = thread;
  }

  /** Makes the carrier its own current thread again, for the JVM. */
  @ChangesCurrentThread
  @ForceInline
  final void unmount(Carrier carrier) {
    if (reportsToJvmti) {
      unmountAndReport(carrier);
    } else {
      // The new state must be visible before the look for inspectors.
      VarHandle.fullFence();
      awaitInspectors();
      Threads.CALL.setCurrentThread(carrier, carrier);
      VirtualThreads.soCarrier(virtual, null);
    }
  }

  /** Called by the fiber as its first act. */
  @ForceInline
  @Hidden
  final void reportStart() {
    if (reportsToJvmti) {
      Transitions.endFirstMount(virtual);
    }
  }

  /** Called by the fiber as its last act. */
  @ForceInline
  @Hidden
  final void reportEnd() {
    if (knownToJvmti) {
      beginReporting();
      Transitions.beginLastUnmount(virtual);
    }
  }

  /** An inspector may be waiting for the report, and needs the carrier until it has finished. */
  @ChangesCurrentThread
  private void unmountAndReport(Carrier carrier) {
    if (!Release.HAS_SNAPSHOTS) {
      VirtualThreads.CALL.unmount(virtual);
      return;
    }
    Threads.CALL.setCurrentThread(carrier, carrier);
    Transitions.endUnmount(virtual);
    awaitInspectors();
    VirtualThreads.soCarrier(virtual, null);
    Threads.setInterrupted(carrier, false);
  }

  /** The JVM takes a virtual thread off its carrier only if its state is RUNNING. */
  final int runningState() {
    boolean mayLeave =
        reportsToJvmti && (!lockedForOsState || ContinuationsEngine.reportsEveryTurn);
    return mayLeave || !Release.UNMOUNTS_AT_MONITORS
        ? VirtualThreads.RUNNING
        : VirtualThreads.PINNED;
  }

  /** Called by the fiber once it is locked to its M, which its leaving would not free. */
  final void stayAtMonitors() {
    VirtualThreads.soState(virtual, runningState());
  }

  /** Reports a turn that is under way, as though it began now. Called by the fiber. */
  @Hidden
  public final void beginReporting() {
    if (!reportsToJvmti) {
      StackReserve.ensure();
      Transitions.beginMount(virtual);
      Transitions.endMount(virtual);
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
}
