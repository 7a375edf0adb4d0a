package gmp.runtime;

/** Puts timers in the Ps' heaps, and sees that some M will be awake for them. */
record Timers(Platform platform, Processors ps, Dispatcher dispatcher) {
  boolean start(M m, Timer timer, long deadline) {
    platform.enter();
    try {
      boolean added = add(m, timer, deadline);
      if (!m.inScheduler) {
        announce(m);
      }
      return added;
    } finally {
      platform.leave();
    }
  }

  boolean stop(Timer timer) {
    if (timer.heap == null) {
      return false;
    }
    platform.enter();
    try {
      return TimerHeap.remove(timer);
    } finally {
      platform.leave();
    }
  }

  /** Adds a timer from scheduler code on {@code m}. False means that memory has run out. */
  boolean add(M m, Timer timer, long deadline) {
    P home = m.oldP != null ? m.oldP : ps.all()[0];
    try {
      if (home.timers.add(timer, deadline)) {
        m.unannouncedTimer = Math.min(m.unannouncedTimer, deadline);
      }
    } catch (OutOfMemoryError full) {
      return false;
    }
    if (m.p == null) {
      announce(m);
    }
    return true;
  }

  /**
   * Go wakes the poller as it adds a timer. Waiting until the M has found other work saves that
   * wake-up whenever the M goes idle instead, and so watches the timer itself.
   */
  void announce(M m) {
    long deadline = m.unannouncedTimer;
    if (deadline != Scheduler.NEVER) {
      m.unannouncedTimer = Scheduler.NEVER;
      // An M that keeps its P either goes idle in time, or is seen by sysmon not to.
      if (m.p == null || !dispatcher.sysmonWatches(deadline)) {
        dispatcher.announceTimer(deadline);
      }
    }
  }
}
