package gmp.runtime;

import org.jspecify.annotations.Nullable;

/** What an M with nothing to run takes from other Ps. It writes only to their queues and heaps. */
record Thief(
    Platform platform, Clock clock, Telemetry telemetry, Processors ps, Dispatcher dispatcher) {
  private static final int STEAL_PASSES = 4;
  private static final long RUNNEXT_BACKOFF = 3_000;

  /** Go's stealWork. It also returns early when a timer has put a G in this P's own queue. */
  @DontInline
  @Nullable G steal(M m, P mine) {
    P[] all = ps.all();
    StealOrder order = ps.stealOrder;
    boolean missedRunnext = false;
    for (int pass = 1; pass <= STEAL_PASSES; pass++) {
      boolean last = pass == STEAL_PASSES;
      int random = m.nextRandom();
      for (int step = 0; step < all.length; step++) {
        if (dispatcher.isStopping() || !mine.stealView.isEmpty()) {
          return null;
        }
        int id = order.position(random, step);
        P victim = all[id];
        if (victim == mine) {
          continue;
        }
        if (last && ps.timed.has(id) && fireTimers(victim)) {
          G woken = mine.queue.pollNext();
          if (woken != null) {
            return woken;
          }
          continue;
        }
        if (ps.idle.has(id)) {
          continue;
        }
        G g = mine.queue.stealHalfFrom(victim.stealView);
        if (g == null && last && victim.stealView.hasNext()) {
          int switches = victim.switches();
          g = stealNext(victim, switches);
          missedRunnext |= victim.switches() - switches > 1;
        }
        if (g != null) {
          telemetry.count(mine, Counter.STEALS, 1);
          telemetry.observer.stole(mine, victim, mine.stealView.size() + 1);
          return g;
        }
      }
    }
    if (missedRunnext) {
      // Go's sleep, which the OS stretches. Without it, a quick chain of Gs would wake
      // this M again at once. It is taken once, not for each victim, since new work waits for it.
      m.thread.parkFor(RUNNEXT_BACKOFF);
    }
    return null;
  }

  private boolean fireTimers(P victim) {
    return victim.timers.wakeTime() != Scheduler.NEVER && victim.timers.fireDue(clock.now());
  }

  /** Takes runnext, unless its own P gets to it within the back-off. */
  private @Nullable G stealNext(P victim, int switches) {
    M owner = victim.m;
    G running = owner == null ? null : owner.curG;
    if (owner != null && (running == null || running.state() != GState.SYSCALL)) {
      platform.spin(RUNNEXT_BACKOFF);
    }
    return victim.switches() == switches ? victim.stealView.pollNext() : null;
  }
}
