package gmp.runtime;

/**
 * Go's entersyscall and exitsyscall. The P is on loan already, so entering only tells sysmon not to
 * wait for the end of the slice. Both calls are harmless out of turn: a callback or an exception
 * may leave a system call without a matching exit, and the next switch or check then ends it.
 */
public final class Syscalls {
  @Stable private final Platform platform;
  @Stable private final Telemetry telemetry;
  private final Processors ps;
  private final SysmonPace pace;
  private final Dispatcher dispatcher;
  @Stable private final Switcher switcher;
  @Stable private final Detachment detachment;
  private final Faults faults;

  Syscalls(
      Platform platform,
      Telemetry telemetry,
      Processors ps,
      SysmonPace pace,
      Dispatcher dispatcher,
      Switcher switcher,
      Detachment detachment,
      Faults faults) {
    this.platform = platform;
    this.telemetry = telemetry;
    this.ps = ps;
    this.pace = pace;
    this.dispatcher = dispatcher;
    this.switcher = switcher;
    this.detachment = detachment;
    this.faults = faults;
  }

  /** Go's entersyscall: the M keeps its P unless sysmon finds the call slow. */
  public void enter(M m) {
    G g = m.runningG();
    if (g == null || g.lvStatus() != GState.RUNNING) {
      return;
    }
    if (detachment.isForGood(m)) {
      detachment.shedP(m, g);
      reserveStackIfObserved();
      begin(m, g);
      return;
    }
    platform.reserveStack();
    begin(m, g);
    P p = m.p;
    if (p != null && pace.isDrowsy() && (!p.stealView.isEmpty() || ps.hasSharedWork())) {
      pace.hurry();
    }
  }

  /** Go's entersyscallblock: for a call known to be long, the P is handed off at once. */
  public void enterBlocking(M m) {
    G g = m.runningG();
    if (g == null) {
      return;
    }
    platform.reserveStack();
    platform.enter();
    try {
      if (g.lvStatus() == GState.RUNNING) {
        begin(m, g);
      }
      m.inScheduler = true;
      switcher.reclaim(m);
      if (m.p != null) {
        telemetry.observer.handedOff(m.p, m, true);
      }
      switcher.passP(m);
      m.inScheduler = false;
    } catch (Throwable failure) {
      throw faults.fatal(failure);
    } finally {
      platform.leave();
    }
  }

  /** Go's exitsyscall: returns when the G has a P. It may then be on another M. */
  public void exit(M m) {
    G g = m.runningG();
    if (g == null || g.declaredSyscalls > 0) {
      return;
    }
    if (m.p == null && detachment.isForGood(m)) {
      reserveStackIfObserved();
      switcher.endSyscall(m, g);
      return;
    }
    platform.reserveStack();
    boolean returns = g.lvStatus() == GState.SYSCALL;
    switcher.endSyscall(m, g);
    if (!m.hasLoan() && !detachment.applies(m)) {
      regainP(m, g, returns);
    }
  }

  /** A detached G that wakes while the world is stopping waits for a P. */
  void obeyStop(M m, G g) {
    if (dispatcher.isStopping() && !m.hasLoan()) {
      regainP(m, g, false);
    }
  }

  /** Otherwise a detached G's call is one change of state, which cannot be left half made. */
  private void reserveStackIfObserved() {
    if (telemetry.observer != Telemetry.NOBODY) {
      platform.reserveStack();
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
  private void regainP(M m, G g, boolean returnsFromCall) {
    if (m.stoppedWorld) {
      return;
    }
    platform.enter();
    try {
      m.reclaimP();
      if (!dispatcher.isStarving() && !ps.groups.holdsBack(g) && dispatcher.tryAcquireP(m)) {
        switcher.reclaim(m);
        m.heldP().beginSlice();
        switcher.run(m, g);
        return;
      } else if (returnsFromCall && !g.ranWholeSlice && detachment.mayFinishTurn(m)) {
        return;
      }
    } catch (Throwable failure) {
      throw faults.fatal(failure);
    } finally {
      platform.leave();
    }
    switcher.switchAway(m, g, g.liveFiber(), SwitchReason.NO_P);
  }

  private void begin(M m, G g) {
    m.syscalls++;
    g.transition(GState.RUNNING, GState.SYSCALL);
    telemetry.observer.syscallEntered(m, g);
  }
}
