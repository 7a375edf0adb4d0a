package gmp.agent.engine.continuations.management;

import gmp.agent.engine.Installed;
import gmp.agent.engine.continuations.ConvertedThread;
import gmp.agent.engine.continuations.ThreadUsage;
import gmp.agent.engine.continuations.VisibleFiber;
import gmp.agent.jdk.OsUsage;
import gmp.agent.jdk.Threads;
import org.jspecify.annotations.Nullable;

/**
 * For {@code usage=exact}: charges a converted thread with its carriers' CPU time, by a system call
 * at each end of every turn. The clock for user mode is slower still, and waits to be asked for.
 */
final class UsageMeter implements VisibleFiber.Meter {
  private final ConvertedThread thread;

  private long cpu;
  private long user;
  private boolean splitsModes;

  /**
   * The carrier that is being charged, and its readings when the totals were last brought up to
   * date.
   */
  private @Nullable Thread carrier;

  private long cpuMark;
  private long userMark;

  UsageMeter(ConvertedThread thread) {
    this.thread = thread;
    cpu = ThreadUsage.of(thread, false).cpuNanos();
  }

  long read(boolean userMode) {
    // An M takes the meter's lock, so the caller must not leave its own M while it waits for it.
    Installed.platform().enter();
    try {
      // Not under the lock: an account cannot be read while its thread is switching.
      long system = userMode && !splitsModes ? ThreadUsage.of(thread, true).systemNanos() : 0;
      return update(userMode, system);
    } finally {
      Installed.platform().leave();
    }
  }

  private synchronized long update(boolean userMode, long systemSoFar) {
    Thread mountedOn = thread.carrier();
    if (userMode && !splitsModes) {
      catchUp(mountedOn);
      splitsModes = true;
      user = Math.max(0, cpu - systemSoFar);
      carrier = null;
    }
    catchUp(mountedOn);
    // User time comes in whole ticks, so a short turn may be charged more than it took.
    return userMode ? Math.min(user, cpu) : cpu;
  }

  private void catchUp(@Nullable Thread mountedOn) {
    if (mountedOn != null) {
      boolean own = mountedOn == Threads.CALL.currentCarrierThread();
      advance(mountedOn, own ? OsUsage.CALLER : Threads.id(mountedOn));
    }
  }

  @Override
  public synchronized void mounted(Thread on) {
    carrier = null;
    advance(on, OsUsage.CALLER);
  }

  @Override
  public synchronized void unmounted(Thread from) {
    advance(from, OsUsage.CALLER);
    carrier = null;
  }

  private void advance(Thread on, long id) {
    long cpuNow = OsUsage.cpuNanos(id);
    long userNow = splitsModes ? OsUsage.userNanos(id) : 0;
    if (carrier == on) {
      cpu += Math.max(0, cpuNow - cpuMark);
      // A reading is -1 if the process was out of descriptors.
      user += userMark < 0 ? 0 : Math.max(0, userNow - userMark);
    }
    carrier = on;
    cpuMark = cpuNow;
    userMark = userNow;
  }
}
