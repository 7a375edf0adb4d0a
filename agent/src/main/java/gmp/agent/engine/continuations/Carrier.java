package gmp.agent.engine.continuations;

import gmp.agent.engine.SystemThread;
import gmp.agent.jdk.KernelThreads;
import gmp.agent.jdk.NativeStack;
import gmp.agent.jdk.OsParking;
import gmp.agent.jdk.OsUsage;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.Threads;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.runtime.M;
import gmp.runtime.OsThread;
import gmp.runtime.Scheduler;
import org.jspecify.annotations.Nullable;

/** An OS thread of gmp's own: an M, or one of the few that serve the scheduler. */
public final class Carrier extends SystemThread implements OsThread {

  final @Nullable M m;
  final CarrierUsage usage = new CarrierUsage();
  public final RecentWaiters recentWaiters = new RecentWaiters();

  /** What {@code Thread.currentThread} gives here. Only this thread writes it. */
  Thread current = this;

  /** Whether sysmon's last look found this thread waiting for a monitor. */
  private boolean seenBlocked;

  private volatile int kernelId = KernelThreads.UNKNOWN;

  private @Nullable ChildProcesses children;
  private final long[] scratch = NativeStack.newScratch();

  private Carrier(String name, @Nullable M m, Runnable body, long stackSize, boolean daemon) {
    super(name, body, stackSize, daemon);
    this.m = m;
  }

  static Carrier daemon(String name, @Nullable M m, Runnable body, long stackSize) {
    return create(name, m, body, stackSize, true);
  }

  /** One that is no M, and keeps the JVM alive. */
  static Carrier keeper(String name, Runnable body) {
    return create(name, null, body, 0, false);
  }

  private static Carrier create(
      String name, @Nullable M m, Runnable body, long stackSize, boolean daemon) {
    return new Maker<Carrier>() {
      @Override
      public Carrier run() {
        return new Carrier(name, m, body, stackSize, daemon);
      }
    }.make();
  }

  /** The carrier beneath the caller, if it is on one. */
  @ForceInline
  public static @Nullable Carrier beneathCaller() {
    return Threads.CALL.currentCarrierThread() instanceof Carrier carrier ? carrier : null;
  }

  /** The part of the running G's stack that is on this thread, which is the caller. */
  long stackBytes() {
    return NativeStack.bytesInUse(this, scratch);
  }

  /** Keeps this thread, which is the caller, from ending before {@code child} does. */
  void outlive(Process child) {
    if (children == null) {
      children = new ChildProcesses();
    }
    children.add(child);
  }

  @Override
  public void run() {
    kernelId = KernelThreads.idOf(this);
    super.run();
    if (children != null) {
      children.awaitAll();
    }
  }

  @Override
  public void freeCaches() {
    try {
      Threads.freeOsThreadCaches();
    } catch (OutOfMemoryError heapFull) {
      // They can wait for the next idle spell.
    }
  }

  @Override
  public void parkFor(long nanos) {
    if (nanos > 0) {
      // An interrupt of the mounted virtual thread is copied here, and would end every park.
      Threads.setInterrupted(this, false);
      OsParking.park(false, nanos == Scheduler.NEVER ? 0 : nanos);
    }
  }

  @Override
  public void wake() {
    OsParking.unpark(this);
  }

  @Override
  public long id() {
    return Threads.id(this);
  }

  @Override
  public boolean isBlocked() {
    State state = getState();
    if (Release.UNMOUNTS_AT_MONITORS && state == State.BLOCKED && seenBlocked) {
      MonitorContention.seen();
    }
    seenBlocked = state == State.BLOCKED;
    ConvertedThread blocked = seenBlocked ? ConvertedThread.of(current) : null;
    if (blocked != null) {
      blocked.seenBlockedOnCarrier();
    }
    return state != State.RUNNABLE;
  }

  @Override
  public boolean sleepsInKernel(boolean ifUnknown) {
    return KernelThreads.isAsleep(kernelId, ifUnknown);
  }

  @Override
  public long cpuNanos() {
    return OsUsage.cpuNanos(Threads.id(this));
  }
}
