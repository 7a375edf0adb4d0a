package gmp.runtime;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Stops and restarts the world, and changes the number of Ps while it is stopped. */
final class World {
  private static final long POLL_NANOS = 50_000;

  private final Scheduler scheduler;
  private final Dispatcher dispatcher;

  /** Go's worldsema. A G that waits for it leaves its M, as at any other monitor. */
  private final Object turn = new Object();

  /** The number of Ps to restart with. Guarded by {@link #turn}. */
  private int nextProcs;

  World(Scheduler scheduler, Dispatcher dispatcher) {
    this.scheduler = scheduler;
    this.dispatcher = dispatcher;
  }

  /** Runs {@code action} on the calling thread while no G has a P. Calls nest. */
  void whileStopped(Runnable action) {
    if (Thread.holdsLock(turn)) {
      action.run();
      return;
    }
    Platform platform = scheduler.platform;
    platform.reserveStack();
    try {
      stopAround(action, platform);
    } finally {
      M m = platform.currentM();
      if (m != null) {
        scheduler.syscalls.exit(m);
      }
    }
  }

  private void stopAround(Runnable action, Platform platform) {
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
    long began = scheduler.now();
    nextProcs = scheduler.procs();
    dispatcher.beginStop();
    for (P p : scheduler.ps()) {
      p.preempt = true;
    }
    scheduler.sysmon.hurry();
    if (m != null) {
      m.stoppedWorld = true;
      scheduler.switcher.reclaim(m);
      if (m.p != null) {
        dispatcher.handoff(m.releaseP());
      }
    }
    while (dispatcher.stopWait() > 0 || !scheduler.sysmon.hasRecalledAdrift(began)) {
      if (m != null) {
        m.thread.doze(POLL_NANOS);
      } else {
        scheduler.platform.yieldCpu();
      }
    }
    scheduler.latencies.worldStopped(began);
    Observer observer = scheduler.observer;
    if (observer != null) {
      observer.worldStopped(scheduler.now() - began);
    }
  }

  private void start(@Nullable M m) {
    try {
      if (nextProcs != scheduler.procs()) {
        resize(nextProcs);
      }
      scheduler.latencies.worldStarted();
      Observer observer = scheduler.observer;
      if (observer != null) {
        observer.worldStarted(nextProcs);
      }
      if (m != null) {
        m.stoppedWorld = false;
      }
      release();
    } catch (Throwable failure) {
      throw scheduler.fatal(failure);
    }
  }

  /** Sets every stopped P going, last first, so that P 0 heads the idle list. */
  void release() {
    P[] all = scheduler.ps();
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
    P[] old = scheduler.ps();
    P[] all = Arrays.copyOf(old, procs);
    for (int id = old.length; id < procs; id++) {
      all[id] = new P(id, scheduler.global);
    }
    scheduler.replacePs(all);
    for (int id = old.length - 1; id >= procs; id--) {
      P removed = old[id];
      scheduler.wakeups.evacuate(removed);
      removed.timers.bequeath(all[0].timers);
      scheduler.pool.spill(removed, 0);
      removed.transition(P.STOPPED, P.DEAD);
    }
  }
}
