package gmp.runtime;

import org.jspecify.annotations.Nullable;

/** Stops and restarts the world, and changes the number of Ps while it is stopped. */
final class World {
  private static final long POLL_NANOS = 50_000;

  private final Platform platform;
  private final Clock clock;
  private final Telemetry telemetry;
  private final Processors ps;
  private final GPool pool;
  private final SysmonPace pace;
  private final Adrift adrift;
  private final Dispatcher dispatcher;
  private final Wakeups wakeups;
  private final Switcher switcher;
  private final Syscalls syscalls;
  private final Faults faults;

  /** Go's worldsema. A G that waits for it leaves its M, as at any other monitor. */
  private final Object turn = new Object();

  /** The number of Ps to restart with. Guarded by {@link #turn}. */
  private int nextProcs;

  /** When the present stop was asked for. Guarded likewise. */
  private long began;

  World(
      Platform platform,
      Clock clock,
      Telemetry telemetry,
      Processors ps,
      GPool pool,
      SysmonPace pace,
      Adrift adrift,
      Dispatcher dispatcher,
      Wakeups wakeups,
      Switcher switcher,
      Syscalls syscalls,
      Faults faults) {
    this.platform = platform;
    this.clock = clock;
    this.telemetry = telemetry;
    this.ps = ps;
    this.pool = pool;
    this.pace = pace;
    this.adrift = adrift;
    this.dispatcher = dispatcher;
    this.wakeups = wakeups;
    this.switcher = switcher;
    this.syscalls = syscalls;
    this.faults = faults;
  }

  /** Runs {@code action} on the calling thread while no G has a P. Calls nest. */
  void whileStopped(Runnable action) {
    if (Thread.holdsLock(turn)) {
      action.run();
      return;
    }

    platform.reserveStack();
    try {
      stopAround(action);
    } finally {
      M m = platform.currentM();
      if (m != null) {
        syscalls.exit(m);
      }
    }
  }

  private void stopAround(Runnable action) {
    synchronized (turn) {
      // The caller must keep its M throughout: nothing would be left to run it again.
      platform.enter();
      M m = platform.currentM();
      try {
        stop(m);
        action.run();
      } finally {
        start(m);
        platform.leave();
      }
    }
  }

  /** Go's procresize, which takes effect as the world restarts. Returns the old number of Ps. */
  int resizeTo(int procs) {
    Config.checkProcs(procs);
    int[] before = new int[1];
    whileStopped(
        new Runnable() {
          @Override
          public void run() {
            before[0] = nextProcs;
            nextProcs = procs;
          }
        });
    return before[0];
  }

  private void stop(@Nullable M m) {
    began = clock.now();
    nextProcs = ps.count();
    dispatcher.beginStop();
    for (P p : ps.all()) {
      p.preempt = true;
    }
    pace.rouse();
    pace.hurry();
    if (m != null) {
      m.stoppedWorld = true;
      switcher.reclaim(m);
      if (m.p != null) {
        dispatcher.handoff(m.releaseP());
      }
    }
    while (dispatcher.stopWait() > 0 || !adrift.recalledSince(began)) {
      if (m != null) {
        m.thread.parkFor(POLL_NANOS);
      } else {
        platform.yieldCpu();
      }
    }
    telemetry.worldStopped(clock.now() - began);
  }

  private void start(@Nullable M m) {
    try {
      if (nextProcs != ps.count()) {
        resize(nextProcs);
      }
      telemetry.worldStarted(clock.now() - began, nextProcs);
      if (m != null) {
        m.stoppedWorld = false;
      }
      release();
    } catch (Throwable failure) {
      throw faults.fatal(failure);
    }
  }

  /** Sets every stopped P going, last first, so that P 0 heads the idle list. */
  void release() {
    P[] all = ps.all();
    dispatcher.endStop();
    for (int id = all.length - 1; id >= 0; id--) {
      all[id].preempt = false;
      all[id].transition(P.STOPPED, P.IDLE);
      dispatcher.handoff(all[id]);
    }
    for (P p : all) {
      if (!p.stealView.isEmpty()) { // The stop may have swallowed the M that was to steal this.
        dispatcher.wakeP();
      }
    }
  }

  private void resize(int procs) {
    P[] old = ps.all();
    telemetry.reserve(procs);
    ps.resize(procs);
    for (int id = old.length - 1; id >= procs; id--) {
      P removed = old[id];
      wakeups.evacuate(removed);
      removed.timers.moveAllTo(old[0].timers);
      pool.spill(removed, 0);
      removed.transition(P.STOPPED, P.DEAD);
    }
  }
}
