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
 * first asked about. Its CPU time until then is sysmon's estimate.
 */
final class UsageMeter implements Strand.Meter {
  private static final long CALLER = 0;

  private long cpu;
  private long allocated;

  /**
   * The carrier that is being charged, and its readings when the totals were last brought up to
   * date.
   */
  private @Nullable Thread carrier;

  private long cpuMark;
  private long allocatedMark;

  private UsageMeter(ConvertedThread thread) {
    // Main shares its id with the launcher's OS thread, on which it began. Other ids give -1.
    long id = Threads.id(thread.thread());
    cpu = thread.sampledNanos() + Math.max(1, Management.JVM.getThreadTotalCpuTime0(id));
    allocated = Math.max(0, Management.JVM.getThreadAllocatedMemory0(id));
  }

  /** The thread's allocated bytes, or else its CPU time. */
  static long read(ConvertedThread thread, boolean allocation) {
    UsageMeter meter = of(thread);
    Engine engine = Engine.installed();
    // An M takes the meter's lock, so the caller must not leave its own M while it waits for it.
    engine.enter();
    try {
      return meter.update(thread.carrier(), allocation);
    } finally {
      engine.leave();
    }
  }

  private static synchronized UsageMeter of(ConvertedThread thread) {
    if (thread.meter() instanceof UsageMeter known) {
      return known;
    }
    UsageMeter fresh = new UsageMeter(thread);
    thread.setMeter(fresh);
    return fresh;
  }

  private synchronized long update(@Nullable Thread mountedOn, boolean allocation) {
    if (mountedOn != null) {
      advance(
          mountedOn,
          mountedOn == Threads.CALL.currentCarrierThread() ? CALLER : Threads.id(mountedOn));
    }
    return allocation ? allocated : cpu;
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
    if (carrier == on) {
      cpu += Math.max(0, cpuNow - cpuMark);
      allocated += Math.max(0, allocatedNow - allocatedMark);
    }
    carrier = on;
    cpuMark = cpuNow;
    allocatedMark = allocatedNow;
  }
}
