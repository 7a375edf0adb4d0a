package gmp.runtime;

import org.jspecify.annotations.Nullable;

/** The life of an M's thread: Go's mstart, schedule and execute. */
final class ScheduleLoop implements Runnable {
  private final Scheduler scheduler;
  private final M m;

  ScheduleLoop(Scheduler scheduler, M m) {
    this.scheduler = scheduler;
    this.m = m;
  }

  @Override
  public void run() {
    try {
      scheduler.dispatcher.awaitP(m);
      schedule();
      scheduler.ms.retire(m, false);
    } catch (Throwable failure) {
      throw scheduler.fatal(failure);
    }
  }

  /**
   * Runs Gs until one ends while locked to this thread, or none has come for long. The loop is in
   * the method that resumes them, because after a switch of stacks the CPU mispredicts every
   * return.
   */
  @ChangesCurrentThread
  private void schedule() {
    Switcher switcher = scheduler.switcher;
    G g = next();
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
        scheduler.dispatcher.tryAcquireP(m);
      }
      g = next();
    }
  }

  /** Finds a G that this M may run, and returns with a P. Null means that the M must end. */
  @DontInline
  private @Nullable G next() {
    while (true) {
      G g = scheduler.finder.find(m);
      scheduler.switcher.announceTimers(m);
      M bound = g == null ? null : g.boundM;
      if (bound == null) {
        return g;
      }
      // Go's startlockedm.
      scheduler.dispatcher.give(bound, m.releaseP());
    }
  }
}
