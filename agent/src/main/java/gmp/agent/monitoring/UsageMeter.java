package gmp.agent.monitoring;

import gmp.agent.Engine;
import gmp.agent.continuations.ConvertedThread;
import gmp.agent.continuations.Strand;
import gmp.agent.jdk.Management;
import gmp.agent.jdk.Threads;
import org.jspecify.annotations.Nullable;

/**
 * Charges a converted thread with its carriers' CPU time and allocation while it is on them.
 * Reading the clock is a system call on every switch, so a thread gets a meter only when it is
 * first asked about. Its CPU time until then is sysmon's estimate. The clock for user mode is
 * slower still, so it too is read only once it has been asked for; earlier time all counts as user
 * time.
 */
final class UsageMeter implements Strand.Meter {
  private static final long CALLER = 0;

  private final ConvertedThread thread;

  private long cpu;
  private long user;
  private boolean splitsModes;
  private long allocated;

  /**
   * The carrier that is being charged, and its readings when the totals were last brought up to
   * date.
   */
  private @Nullable Thread carrier;

  private long cpuMark;
  private long userMark;
  private long allocatedMark;

  UsageMeter(ConvertedThread thread) {
    this.thread = thread;
    // Main shares its id with the launcher's OS thread, on which it began. Other ids give -1.
    long id = Threads.id(thread.thread());
    cpu = thread.sampledNanos() + Math.max(1, Management.JVM.getThreadTotalCpuTime0(id));
    allocated = Math.max(0, Management.JVM.getThreadAllocatedMemory0(id));
  }

  long read(Usage kind) {
    Engine engine = Engine.installed();
    // An M takes the meter's lock, so the caller must not leave its own M while it waits for it.
    engine.enter();
    try {
      return update(kind);
    } finally {
      engine.leave();
    }
  }

  private synchronized long update(Usage kind) {
    Thread mountedOn = thread.carrier();
    if (kind == Usage.USER && !splitsModes) {
      catchUp(mountedOn);
      splitsModes = true;
      user = cpu;
      carrier = null;
    }
    catchUp(mountedOn);
    // User time comes in whole ticks, so a short turn may be charged more than it took.
    return kind == Usage.ALLOCATED ? allocated : kind == Usage.CPU ? cpu : Math.min(user, cpu);
  }

  private void catchUp(@Nullable Thread mountedOn) {
    if (mountedOn != null) {
      advance(
          mountedOn,
          mountedOn == Threads.CALL.currentCarrierThread() ? CALLER : Threads.id(mountedOn));
    }
  }

  @Override
  public synchronized void mounted(Thread on) {
    carrier = null;
    advance(on, CALLER);
  }

  @Override
  public synchronized void unmounted(Thread from) {
    advance(from, CALLER);
    carrier = null;
  }

  private void advance(Thread on, long id) {
    long cpuNow = Management.JVM.getThreadTotalCpuTime0(id);
    long allocatedNow = Management.JVM.getThreadAllocatedMemory0(id);
    long userNow = splitsModes ? Management.JVM.getThreadUserCpuTime0(id) : 0;
    if (carrier == on) {
      user += Math.max(0, userNow - userMark);
      cpu += Math.max(0, cpuNow - cpuMark);
      allocated += Math.max(0, allocatedNow - allocatedMark);
    }
    carrier = on;
    cpuMark = cpuNow;
    userMark = userNow;
    allocatedMark = allocatedNow;
  }
}
