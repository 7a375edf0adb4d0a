package gmp.runtime;

/** The life of an M's thread: Go's mstart, schedule and execute. */
final class Machine implements Runnable {
  private final Scheduler scheduler;
  private final M m;

  Machine(Scheduler scheduler, M m) {
    this.scheduler = scheduler;
    this.m = m;
  }

  @Override
  public void run() {
    try {
      scheduler.dispatcher.awaitP(m);
      while (scheduleOnce()) {
        // A method of its own, so that the JIT need not replace this frame while it runs.
      }
      scheduler.dispatcher.retire(m, false);
    } catch (Throwable failure) {
      throw scheduler.fatal(failure);
    }
  }

  /** Finds a G and runs it until it leaves. False means that this thread must end. */
  private boolean scheduleOnce() {
    G g = scheduler.finder.find(m);
    scheduler.switcher.announceTimers(m);
    M bound = g.boundM;
    if (bound != null) {
      // Go's startlockedm.
      scheduler.dispatcher.give(bound, m.releaseP());
      return true;
    }
    return execute(g);
  }

  private boolean execute(G g) {
    Switcher switcher = scheduler.switcher;
    Fiber fiber = g.liveFiber();
    while (true) {
      switcher.begin(m, g);
      boolean ended = fiber.resume(m);
      m.inScheduler = true;
      boolean locked = g.isLocked();
      if (ended) {
        switcher.exit(m, g);
        if (locked) {
          // The program may have changed the thread's state, so nothing else may run on it.
          switcher.passP(m);
          return false;
        }
      } else if (!switcher.leave(m, g, false)) {
        continue;
      } else if (locked) {
        switcher.awaitTurn(m, g);
        continue;
      }
      if (m.p == null) {
        scheduler.dispatcher.tryAcquireP(m);
      }
      return true;
    }
  }
}
