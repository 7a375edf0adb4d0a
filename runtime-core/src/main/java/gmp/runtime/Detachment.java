package gmp.runtime;

import java.lang.invoke.VarHandle;

/**
 * Gs that are left to the OS. A <em>detached</em> G runs without a P, and waits on its own M, which
 * its waker wakes directly. Go has no such G.
 *
 * <p>A G whose OS thread is dedicated to it is detached for good, unless {@code procs} is meant to
 * keep CPUs free. One that keeps blocking in the kernel is detached for a while, by {@link Stalls}.
 * None is with {@code async=off}, or while the world is stopping.
 */
record Detachment(
    Config config,
    Platform platform,
    Clock clock,
    Telemetry telemetry,
    Processors ps,
    Adrift adrift,
    Dispatcher dispatcher,
    Switcher switcher,
    Faults faults) {

  /** Whether the G on {@code m} is to do without a P, for good or for now. */
  boolean applies(M m) {
    return (m.dedicated || m.detachedUntil != 0) && (isForGood(m) || isForNow(m));
  }

  boolean isForGood(M m) {
    return m.dedicated && mayExceedProcs(m);
  }

  private boolean isForNow(M m) {
    return !m.hasLoan()
        && clock.now() < m.detachedUntil
        && ps.groups.mayDetach(m.curG)
        && !dispatcher.isStopping()
        && !dispatcher.isStarving();
  }

  /** Whether a G that runs without a P takes no CPU that the user has withheld. */
  private boolean mayExceedProcs(M m) {
    return config.async()
        && ps.coverAllCpus()
        && !dispatcher.isStopping()
        && ps.groups.mayDetach(m.curG);
  }

  /**
   * Whether a G that has lost its P in a system call may go on for now. It has a CPU already, and
   * most such Gs wait again before it would be their turn for a P.
   */
  boolean mayFinishTurn(M m) {
    if (!m.adrift || !mayExceedProcs(m) || dispatcher.isStarving()) {
      return false;
    }
    long now = clock.now();
    if (m.returnedAdriftAt == 0) {
      m.returnedAdriftAt = now;
    }
    return now - m.returnedAdriftAt < clock.slice / 10;
  }

  /** Gives up the P of a G that is detached for good, if it has one or is adrift. */
  void shedP(M m, G g) {
    if (m.p != null || m.adrift) {
      passOn(m, g);
    }
  }

  @DontInline
  private void passOn(M m, G g) {
    platform.reserveStack();
    platform.enter();
    try {
      m.inScheduler = true;
      adrift.anyDetached = true;
      switcher.reclaim(m);
      telemetry.observer.startedWithoutP(m, g);
      switcher.passP(m);
      m.inScheduler = false;
    } catch (Throwable failure) {
      throw faults.fatal(failure);
    } finally {
      platform.leave();
    }
  }

  /** The wait of a detached G. It ends early if the G is detached only for a while. */
  @DontInline
  void park(M m, G g, WaitReason reason, long deadline) {
    boolean forGood = isForGood(m);
    if (forGood) {
      shedP(m, g);
    } else if (m.hasLoan()) {
      return;
    }
    platform.enter();
    try {
      m.inScheduler = true;
      switcher.endSyscall(m, g);
      m.requestedDeadline = deadline;
      telemetry.observer.stopped(m, g, SwitchReason.PARK, reason, g.isLocked());
      g.timed = deadline != Scheduler.NEVER;
      g.waitSince = clock.now();
      sleep(m, g, reason, forGood ? deadline : Math.min(deadline, m.detachedUntil));
      m.detachedWaits++;
      g.runnableSince = 0;
      g.transition(GState.RUNNABLE, GState.RUNNING);
      telemetry.observer.startedWithoutP(m, g);
      m.inScheduler = false;
    } catch (Throwable failure) {
      throw faults.fatal(failure);
    } finally {
      platform.leave();
    }
  }

  /** Returns with the G runnable, and with its waker done with it. */
  void sleep(M m, G g, WaitReason reason, long deadline) {
    Fiber fiber = g.liveFiber();
    g.sleepsOn = m;
    g.transition(GState.RUNNING, reason.status());
    // As in any park, the wait is published before the look for an early waker.
    VarHandle.fullFence();
    boolean woken = fiber.signal || (reason == WaitReason.PARK && fiber.permit);
    if (reason == WaitReason.IO && dispatcher.needsSleeper()) {
      dispatcher.wakeP();
    }
    while (g.sleepsOn != null) {
      long left = woken ? 0 : deadline == Scheduler.NEVER ? deadline : deadline - clock.now();
      if (left <= 0 && g.claim(reason.status())) {
        telemetry.readied(g);
        g.sleepsOn = null;
      } else {
        m.thread.parkFor(left <= 0 ? Scheduler.NEVER : left);
      }
    }
  }
}
