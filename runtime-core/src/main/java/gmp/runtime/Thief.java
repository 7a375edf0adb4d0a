package gmp.runtime;

import org.jspecify.annotations.Nullable;

/** What an M with nothing to run takes from other Ps, and what it leaves them. */
final class Thief {
  private static final int STEAL_PASSES = 4;
  private static final long RUNNEXT_BACKOFF = 3_000;

  /** This many hand-offs during one back-off mean Gs too brief to gain from a second P. */
  private static final int BRISK_HAND_OFFS = 8;

  /** The same pace, as the time for one hand-off: a back-off really lasts about 55 microseconds. */
  private static final long BRISK_NANOS = 7_000;

  /** A ring no longer than this may be left to a brisk P. */
  private static final int SHORT_RING = 8;

  /** The least time between one thief's thefts. Each costs the victim cache misses. */
  static final long THEFT_GAP = 15_000;

  private final Scheduler scheduler;
  private final Dispatcher dispatcher;
  private final SplitPace splits = new SplitPace();

  Thief(Scheduler scheduler, Dispatcher dispatcher) {
    this.scheduler = scheduler;
    this.dispatcher = dispatcher;
  }

  /** A thief whose loot was soon gone lets more gather, rather than take brief Gs as they come. */
  @DontInline
  void awaitTheftGap(M m) {
    if (m.lastTheft != 0) {
      long early = m.lastTheft + THEFT_GAP - scheduler.now();
      m.lastTheft = 0;
      if (early > 0) {
        scheduler.platform.spin(early);
      }
    }
  }

  /** Go's stealWork. It also returns early when a timer has put a G in this P's own queue. */
  @DontInline
  @Nullable G steal(M m, P mine) {
    P[] all = scheduler.ps();
    StealOrder order = scheduler.stealOrder();
    P watched = m.watchedVictim;
    m.watchedVictim = null;
    for (int pass = 1; pass <= STEAL_PASSES; pass++) {
      int random = m.nextRandom();
      for (int step = 0; step < all.length; step++) {
        if (dispatcher.isStopping() || !mine.stealView.isEmpty()) {
          return null;
        }
        P victim = all[order.position(random, step)];
        if (victim == mine || victim == m.watchedVictim) {
          continue;
        }
        if (pass == 1
            && m.watchedVictim == null
            && wasBrisk(victim, watched)
            && staysBrisk(m, victim)) {
          continue;
        }
        boolean last = pass == STEAL_PASSES;
        if (last
            && victim.timers.wakeTime() != Scheduler.NEVER
            && victim.timers.fireDue(scheduler.now())) {
          G woken = mine.queue.pollNext();
          if (woken != null) {
            return woken;
          }
          continue;
        }
        G g = mine.queue.stealHalfFrom(victim.stealView);
        if (g == null && last && victim.stealView.hasNext()) {
          g = stealNext(m, victim, victim == watched);
        }
        if (g != null) {
          m.lastTheft = scheduler.now();
          scheduler.stole(mine, victim, mine.stealView.size() + 1);
          return g;
        }
      }
    }
    return null;
  }

  /**
   * Takes runnext after giving its P a moment to run it. Go then takes whatever is there. Here a
   * brisk chain is left whole, and the thief keeps watching it: as long as the thief counts as
   * spinning, the chain's hand-offs wake nobody.
   */
  @DontInline
  private @Nullable G stealNext(M m, P victim, boolean wasBrisk) {
    M owner = victim.m;
    G running = owner == null ? null : owner.curG;
    boolean mayRunIt = owner != null && (running == null || running.state() != GState.SYSCALL);
    boolean brisk = mayRunIt && (wasBrisk || switchesSoon(victim)) && staysBrisk(m, victim);
    return brisk ? null : victim.stealView.pollNext();
  }

  /** A spin, since a back-off would hold up every G whose waker goes on working beside it. */
  private boolean switchesSoon(P victim) {
    int switches = victim.switches();
    scheduler.platform.spin(BRISK_NANOS);
    return victim.switches() != switches;
  }

  /** Whether a P with a short ring has been handing off briskly since a thief last looked. */
  private boolean wasBrisk(P victim, @Nullable P watched) {
    int waiting = victim.stealView.size();
    if (victim == watched || waiting == 0 || waiting > SHORT_RING) {
      return victim == watched && waiting <= SHORT_RING;
    }
    long now = scheduler.now();
    int handOffs = victim.handOffs;
    boolean brisk = (handOffs - victim.handOffsAtLook) * BRISK_NANOS >= now - victim.lookedAt;
    victim.handOffsAtLook = handOffs;
    victim.lookedAt = now;
    return brisk;
  }

  /**
   * Backs off, and watches the P from now on if it meanwhile got briskly through all that it had.
   */
  @DontInline
  private boolean staysBrisk(M m, P victim) {
    int handOffs = victim.handOffs;
    int slices = victim.schedTick;
    m.thread.doze(RUNNEXT_BACKOFF);
    int waiting = victim.stealView.size();
    boolean brisk =
        victim.status == P.RUNNING
            && victim.handOffs - handOffs >= BRISK_HAND_OFFS
            && waiting <= SHORT_RING
            && (waiting <= victim.schedTick - slices || !splits.tryBegin(scheduler.now()));
    if (brisk) {
      m.watchedVictim = victim;
    }
    return brisk;
  }
}
