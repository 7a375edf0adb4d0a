package gmp.runtime;

/**
 * Go's entersyscall and exitsyscall. The P is on loan already, so entering only tells sysmon not to
 * wait for the end of the slice. Both calls are harmless out of turn: a callback or an exception
 * may leave a system call without a matching exit, and the next switch or check then ends it.
 */
public final class Syscalls {
  private final Scheduler scheduler;

  Syscalls(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  /** Go's entersyscall: the M keeps its P unless sysmon finds the call slow. */
  public void enter(M m) {
    G g = m.runningG();
    if (g == null || g.lvStatus() != GState.RUNNING) {
      return;
    }
    scheduler.platform.reserveStack();
    begin(m, g);
    P p = m.p;
    if (p != null
        && scheduler.sysmon.isDrowsy()
        && (!p.stealView.isEmpty() || scheduler.hasSharedWork())) {
      scheduler.sysmon.hurry();
    }
  }

  /** Go's entersyscallblock: for a call known to be long, the P is handed off at once. */
  public void enterBlocking(M m) {
    G g = m.runningG();
    if (g == null) {
      return;
    }
    scheduler.platform.reserveStack();
    scheduler.platform.enter();
    try {
      if (g.lvStatus() == GState.RUNNING) {
        begin(m, g);
      }
      m.inScheduler = true;
      scheduler.switcher.reclaim(m);
      Observer observer = scheduler.observer;
      if (observer != null && m.p != null) {
        observer.handedOff(m.p, m, true);
      }
      scheduler.switcher.passP(m);
      m.inScheduler = false;
    } catch (Throwable failure) {
      throw scheduler.fatal(failure);
    } finally {
      scheduler.platform.leave();
    }
  }

  /** Go's exitsyscall: returns when the G has a P. It may then be on another M. */
  public void exit(M m) {
    G g = m.runningG();
    if (g == null || g.declaredSyscalls > 0) {
      return;
    }
    scheduler.platform.reserveStack();
    end(m, g);
    if (!m.hasLoan()) {
      regainP(m, g);
    }
  }

  /** Begins a system call that contains the program's own code, whose checks must not end it. */
  public void enterDeclared(M m) {
    G g = m.runningG();
    if (g != null) {
      enter(m);
      g.declaredSyscalls++;
    }
  }

  /** Ends what {@link #enterDeclared} began. */
  public void exitDeclared(M m) {
    G g = m.runningG();
    if (g != null) {
      g.declaredSyscalls--;
      exit(m);
    }
  }

  /** The G has no P: it takes an idle one, or else queues for one. */
  @DontInline
  void regainP(M m, G g) {
    if (m.stoppedWorld) {
      return;
    }
    scheduler.platform.enter();
    try {
      m.reclaimP();
      if (!scheduler.dispatcher.isStarving() && scheduler.dispatcher.tryAcquireP(m)) {
        scheduler.switcher.reclaim(m);
        m.heldP().beginSlice();
        scheduler.switcher.run(m, g);
        return;
      }
    } catch (Throwable failure) {
      throw scheduler.fatal(failure);
    } finally {
      scheduler.platform.leave();
    }
    scheduler.switcher.switchAway(m, g, g.liveFiber(), SwitchReason.NO_P);
  }

  private void begin(M m, G g) {
    m.syscalls++;
    g.transition(GState.RUNNING, GState.SYSCALL);
    Observer observer = scheduler.observer;
    if (observer != null) {
      observer.syscallEntered(m, g);
    }
  }

  /** Marks the G as running if it was in a system call. */
  void end(M m, G g) {
    if (g.lvStatus() == GState.SYSCALL) {
      g.transition(GState.SYSCALL, GState.RUNNING);
      Observer observer = scheduler.observer;
      if (observer != null) {
        observer.syscallExited(m, g);
      }
    }
  }
}
