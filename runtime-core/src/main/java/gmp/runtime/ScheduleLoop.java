package gmp.runtime;

import org.jspecify.annotations.Nullable;

/** The life of an M's thread: Go's mstart, schedule and execute. */
record ScheduleLoop(Dispatcher dispatcher, Timers timers, WorkFinder finder, Switcher switcher) {
  /**
   * Runs Gs until one ends while locked to this thread, or none has come for long. The loop is in
   * the method that resumes them, because after a switch of stacks the CPU mispredicts every
   * return.
   */
  @ChangesCurrentThread
  void run(M m) {
    dispatcher.awaitP(m);
    G g = next(m);
    while (g != null) {
      switcher.begin(m, g);
      boolean ended = g.liveFiber().resume(m);
      m.inScheduler = true;
      boolean locked = g.isLocked();
      if (ended) {
        switcher.exit(m, g);
        if (locked) {
          // The program may have changed the thread's state, so nothing else may run on it.
          switcher.passP(m);
          return;
        }
      } else if (!switcher.leave(m, g, false, false)) {
        continue;
      } else if (locked) {
        switcher.awaitTurn(m, g);
        continue;
      }
      if (m.p == null) {
        dispatcher.tryAcquireP(m);
      }
      g = next(m);
    }
  }

  /** Finds a G that this M may run, and returns with a P. Null means that the M must end. */
  @DontInline
  private @Nullable G next(M m) {
    while (true) {
      G g = finder.find(m);
      timers.announce(m);
      M bound = g == null ? null : g.boundM;
      if (bound == null) {
        return g;
      }
      // Go's startlockedm.
      dispatcher.give(bound, m.releaseP());
    }
  }
}
