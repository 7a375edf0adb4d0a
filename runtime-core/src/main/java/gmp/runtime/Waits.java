package gmp.runtime;

import static gmp.runtime.Scheduler.NEVER;

/**
 * How a G waits, and how it is woken. Methods that wait must be called by the fiber that they are
 * given; any thread may call the rest.
 *
 * <p>A switch has exactly one frame of its own. Each further one would cost a mispredicted return.
 * With none, HotSpot would copy back a loop's interpreted caller too, which doubles the time.
 */
public final class Waits {
  /** How often a G that has stopped the world, and so has no waker's help, looks at its wait. */
  private static final long STOPPED_WORLD_POLL = 100_000;

  @Stable private final Platform platform;
  @Stable private final Clock clock;
  @Stable private final Timers timers;
  @Stable private final Wakeups wakeups;
  @Stable private final Switcher switcher;
  @Stable private final Syscalls syscalls;
  @Stable private final Detachment detachment;

  Waits(
      Platform platform,
      Clock clock,
      Timers timers,
      Wakeups wakeups,
      Switcher switcher,
      Syscalls syscalls,
      Detachment detachment) {
    this.platform = platform;
    this.clock = clock;
    this.timers = timers;
    this.wakeups = wakeups;
    this.switcher = switcher;
    this.syscalls = syscalls;
    this.detachment = detachment;
  }

  /**
   * Go's gopark: waits for a {@link #wake}, the deadline or, if the reason is {@link
   * WaitReason#PARK}, a permit. It may return without cause, so callers loop on their condition.
   */
  @DontInline
  public void park(Fiber fiber, WaitReason reason, long deadline) {
    platform.reserveStack();
    M m = callingM();
    if (m.stoppedWorld) {
      m.thread.parkFor(Math.min(STOPPED_WORLD_POLL, deadline - clock.now()));
      return;
    }
    if (!fiber.signal && detachment.applies(m)) {
      parkDetached(m, reason, deadline);
    } else if (!fiber.signal) {
      Timer alarm = deadline == NEVER ? null : fiber.alarm;
      G g = m.currentG();
      if (m.requestedWait != reason) {
        m.requestedWait = reason;
      }
      m.requestedDeadline = deadline;
      try {
        switcher.switchAway(m, g, fiber, SwitchReason.PARK);
      } finally { // Thread.stop throws as the G resumes.
        if (alarm != null) {
          timers.stop(alarm);
        }
      }
      resumeDeclaredSyscall(g);
    }
    if (fiber.signal) {
      fiber.signal = false;
    }
  }

  @DontInline
  private void parkDetached(M m, WaitReason reason, long deadline) {
    G g = m.currentG();
    detachment.park(m, g, reason, deadline);
    syscalls.obeyStop(m, g);
    resumeDeclaredSyscall(g);
  }

  /** Go's goready, except that a fiber that is not waiting keeps the wake-up for its next park. */
  public void wake(Fiber fiber) {
    platform.reserveStack();
    wakeups.wake(fiber);
  }

  /**
   * {@code LockSupport.park}: returns for a permit, an interrupt or the deadline, and no sooner.
   * Says whether it consumed a permit.
   */
  public boolean awaitPermit(Fiber fiber, long deadline) {
    while (!fiber.permitInHand && !fiber.permit) {
      if (fiber.isInterrupted() || (deadline != NEVER && clock.now() >= deadline)) {
        return false;
      }
      park(fiber, WaitReason.PARK, deadline);
    }
    fiber.permitInHand = false;
    if (fiber.permit) {
      fiber.permit = false;
    }
    return true;
  }

  /** {@code LockSupport.unpark}. */
  public void givePermit(Fiber fiber) {
    if (fiber.permit) {
      return;
    }
    platform.reserveStack();
    G g = fiber.g;
    if (g != null && g.claim(WaitReason.PARK.status())) {
      // The G is the caller's until it is queued, which spares each of them a fence.
      fiber.permitInHand = true;
    } else {
      fiber.permit = true;
      g = fiber.g;
      if (g == null || !g.claim(WaitReason.PARK.status())) {
        return;
      }
    }
    wakeups.ready(g);
  }

  /** Sleeps until the deadline or an interrupt, and leaves the permit as it is. */
  public void sleep(Fiber fiber, long deadline) {
    while (!fiber.isInterrupted()) {
      park(fiber, WaitReason.SLEEP, deadline);
      if (clock.now() >= deadline) {
        return;
      }
    }
  }

  /** Readies a fiber that the JVM took off its M, if it is still waiting for that. */
  public void unblock(Fiber fiber) {
    G g = fiber.g();
    if (g != null && g.claim(WaitReason.MONITOR.status())) {
      wakeups.ready(g);
    }
  }

  /** Lets others run first, in the place that the reason gives the caller. */
  @DontInline
  public void giveWay(Fiber fiber, SwitchReason how) {
    platform.reserveStack();
    M m = callingM();
    if (detachment.isForGood(m)) {
      detachment.shedP(m, m.currentG());
      platform.yieldCpu();
    } else if (!m.stoppedWorld) {
      G g = m.currentG();
      if (how == SwitchReason.PREEMPT) {
        switcher.preempt(m, g, fiber);
      } else {
        switcher.switchAway(m, g, fiber, how);
      }
      resumeDeclaredSyscall(g);
    }
  }

  /** A switch ends a system call, but the body of {@code Gmp.syscall} may have more to do. */
  private void resumeDeclaredSyscall(G g) {
    if (g.declaredSyscalls > 0) {
      syscalls.enter(callingM());
    }
  }

  private M callingM() {
    M m = platform.currentM();
    if (m == null) {
      throw new IllegalStateException("the caller is not a G");
    }
    return m;
  }
}
