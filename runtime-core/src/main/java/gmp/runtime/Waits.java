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

  @Stable private final Scheduler scheduler;
  @Stable private final Platform platform;
  @Stable private final Switcher switcher;
  @Stable private final Wakeups wakeups;

  Waits(Scheduler scheduler) {
    this.scheduler = scheduler;
    this.platform = scheduler.platform;
    this.switcher = scheduler.switcher;
    this.wakeups = scheduler.wakeups;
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
      m.thread.doze(Math.min(STOPPED_WORLD_POLL, deadline - scheduler.now()));
      return;
    }
    if (!fiber.signal) {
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
          scheduler.stopTimer(alarm);
        }
      }
      resumeDeclaredSyscall(g);
    }
    if (fiber.signal) {
      fiber.signal = false;
    }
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
      if (fiber.isInterrupted() || (deadline != NEVER && scheduler.now() >= deadline)) {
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
    wakeups.readied(g);
    wakeups.enqueue(g);
  }

  /** Sleeps until the deadline or an interrupt, and leaves the permit as it is. */
  public void sleep(Fiber fiber, long deadline) {
    while (!fiber.isInterrupted()) {
      park(fiber, WaitReason.SLEEP, deadline);
      if (scheduler.now() >= deadline) {
        return;
      }
    }
  }

  /** Readies a fiber that the JVM took off its M, if it is still waiting for that. */
  public void unblock(Fiber fiber) {
    G g = fiber.g();
    if (g != null && g.claim(WaitReason.MONITOR.status())) {
      wakeups.readied(g);
      wakeups.enqueue(g);
    }
  }

  /** Lets others run first, for a {@link SwitchReason#YIELD} or a {@link SwitchReason#GOSCHED}. */
  @DontInline
  public void giveWay(Fiber fiber, SwitchReason how) {
    platform.reserveStack();
    M m = callingM();
    if (!m.stoppedWorld) {
      G g = m.currentG();
      switcher.switchAway(m, g, fiber, how);
      resumeDeclaredSyscall(g);
    }
  }

  /**
   * Yields without leaving the P: the Gs that wait for it go to the global queue, and a new slice
   * begins. It is for a G that spins for others, which take turns on the other Ps.
   *
   * @param spares how many other Ps must be free, besides one for the network
   * @param inLine how many Gs may be left waiting with no spare P
   * @return false, with nothing done, if the P is needed after all
   */
  @DontInline
  public boolean passQueueOn(int spares, int inLine) {
    M m = callingM();
    if (!SchedulerQueries.hasSparePs(scheduler, m, spares, inLine)) {
      return false;
    }
    platform.reserveStack();
    return wakeups.passQueueOn(m);
  }

  /** A switch ends a system call, but the body of {@code Gmp.syscall} may have more to do. */
  private void resumeDeclaredSyscall(G g) {
    if (g.declaredSyscalls > 0) {
      scheduler.syscalls.enter(callingM());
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
