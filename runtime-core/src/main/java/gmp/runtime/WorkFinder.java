package gmp.runtime;

import org.jspecify.annotations.Nullable;

/** Go's findRunnable: where an M looks for a G, in order, and how it goes to sleep. */
final class WorkFinder {
  private static final int GLOBAL_CHECK_TICKS = 61;

  /** A runnext chain reads the clock for its P's timers once in this many hand-offs. */
  private static final int HAND_OFFS_PER_TIMER_CHECK = 16;

  private final Scheduler scheduler;
  private final Dispatcher dispatcher;
  private final GlobalRunQueue global;
  private final GlobalRunQueue longRunners;
  private final Thief thief;

  WorkFinder(Scheduler scheduler, Dispatcher dispatcher, GlobalRunQueue global) {
    this.scheduler = scheduler;
    this.dispatcher = dispatcher;
    this.global = global;
    this.longRunners = scheduler.longRunners.queue;
    this.thief = new Thief(scheduler, dispatcher);
  }

  /**
   * Blocks until there is a G to run, and returns with a P held. Null means that the M must end.
   */
  @Nullable G find(M m) {
    P p = m.p;
    G g = p == null ? null : nearby(p);
    if (g == null) {
      g = search(m);
    }
    if (m.spinning) {
      // Producers stayed quiet because of this spinner, so it must wake its replacement.
      m.watchedVictim = null;
      dispatcher.stopSpinning(m);
      dispatcher.wakeP();
    }
    return g;
  }

  /** The steps that neither block nor steal: timers, runnext, the ring and the shared queues. */
  @Nullable G nearby(P p) {
    if (dispatcher.isStopping()) {
      return null;
    }
    boolean preempted = p.preempt;
    if (!preempted && (p.handOffs + 1) % HAND_OFFS_PER_TIMER_CHECK != 0) {
      G next = inherit(p);
      if (next != null) {
        return next;
      }
    }
    G g = preempted || p.timers.wakeTime() != Scheduler.NEVER ? afterTimers(p, preempted) : null;
    if (g == null) {
      g = inherit(p);
      if (g != null) {
        return g;
      }
      g = queued(p);
    }
    if (g != null) {
      p.beginSlice();
    }
    return g;
  }

  /** Takes runnext, which shares the present slice. */
  private static @Nullable G inherit(P p) {
    G g = p.queue.pollNext();
    if (g != null) {
      p.handOffs++;
    }
    return g;
  }

  /** Ends an expired runnext chain, fires timers, and returns a G that one of them woke. */
  @DontInline
  private @Nullable G afterTimers(P p, boolean preempted) {
    if (preempted) {
      p.preempt = false;
      // A chain through code without checks could otherwise keep the P for ever.
      G chained = p.queue.pollNext();
      if (chained != null) {
        global.push(chained);
        dispatcher.wakeP();
      }
    }
    G woken = p.timers.fireDue(scheduler.now()) ? p.queue.pollNext() : null;
    if (woken == null) {
      return null;
    }
    // A woken G may jump the queue, but not twice running: timers could starve the ring.
    if (p.timerJumped && !(p.stealView.isEmpty() && global.isEmpty())) {
      p.queue.push(woken);
      return null;
    }
    p.timerJumped = true;
    return woken;
  }

  private @Nullable G queued(P p) {
    G g = null;
    if (global.hasUrgent() && !p.urgentJumped) {
      p.urgentJumped = true;
      g = global.poll();
    } else if (!longRunners.isEmpty() && (p.share.owed || p.schedTick - p.longTurnAt >= 0)) {
      g = longRunner(p);
    }
    if (g == null) {
      g = inTurn(p);
    }
    // Otherwise the network comes first.
    return g != null || longRunners.isEmpty() || scheduler.netPoll.hasWaiters() ? g : longRunner(p);
  }

  /** Go's order. Whatever else may jump the queues, only a turn here lets it jump again. */
  private @Nullable G inTurn(P p) {
    p.timerJumped = false;
    p.urgentJumped = false;
    G g = null;
    if (p.globalOverdue) {
      p.globalOverdue = false;
      // Behind the ring, whose Gs have waited longer.
      boolean ringWaits = !p.stealView.isEmpty();
      g = globalBatch(p);
      if (g != null && ringWaits) {
        p.queue.push(g);
        g = null;
      }
    } else if (p.schedTick % GLOBAL_CHECK_TICKS == 0) {
      g = global.poll();
    }
    if (g == null) {
      g = p.queue.poll();
    }
    return g != null ? g : globalBatch(p);
  }

  private @Nullable G longRunner(P p) {
    p.longTurnAt = p.schedTick + GLOBAL_CHECK_TICKS;
    return longRunners.poll();
  }

  private @Nullable G globalBatch(P p) {
    return global.pollBatch(
        p.queue, scheduler.procs(), LocalRunQueue.CAPACITY - p.stealView.size());
  }

  /**
   * Its rare branches each have it compiled again, long after a server has warmed up. So its steps
   * are compiled apart, and it takes little time.
   */
  @DontInline
  private @Nullable G search(M m) {
    while (true) {
      P p = m.p;
      if (p == null) {
        if (!dispatcher.stopM(m)) {
          return null;
        }
        continue;
      }
      if (dispatcher.isStopping()) {
        if (m.spinning) {
          dispatcher.stopSpinning(m);
        }
        dispatcher.handoff(m.releaseP());
        continue;
      }
      G g = nearbyAgain(p);
      if (g != null) {
        return g;
      }
      g = runFirst(p, scheduler.netPoll.peek());
      g = g != null ? g : longRunner(p);
      if (g == null && (m.spinning || dispatcher.maySpin())) {
        dispatcher.becomeSpinning(m);
        thief.awaitTheftGap(m);
        g = thief.steal(m, p);
      }
      if (g == null && m.watchedVictim == null && p.stealView.isEmpty() && dispatcher.tryIdleP(m)) {
        g = idle(m);
      }
      if (g != null) {
        m.heldP().beginSlice();
        return g;
      }
    }
  }

  @DontInline
  private @Nullable G nearbyAgain(P p) {
    return nearby(p);
  }

  /** The M has just idled its P. It returns with or without another. */
  @DontInline
  private @Nullable G idle(M m) {
    boolean wasSpinning = m.spinning;
    if (wasSpinning) {
      dispatcher.stopSpinning(m);
      if (anyWork() && dispatcher.tryAcquirePAndSpin(m)) {
        return null;
      }
    }
    m.unannouncedTimer = Scheduler.NEVER;
    long until = scheduler.earliestTimer();
    NetPoll netPoll = scheduler.netPoll;
    if ((until == Scheduler.NEVER && !netPoll.hasWaiters())
        || !netPoll.tryBecomeSleeper(m, until)) {
      return null;
    }
    G ready = netPoll.sleep(m, until);
    if (!dispatcher.tryAcquireP(m)) {
      scheduler.wakeups.inject(null, ready);
      return null;
    }
    if (ready == null && wasSpinning) {
      dispatcher.becomeSpinning(m);
    }
    return runFirst(m.heldP(), ready);
  }

  private boolean anyWork() {
    if (scheduler.hasSharedWork()) {
      return true;
    }
    for (P p : scheduler.ps()) {
      if (!p.stealView.isEmpty()) {
        return true;
      }
    }
    return false;
  }

  /** Keeps the first G of the poller's chain, and queues the rest. */
  @DontInline
  private @Nullable G runFirst(P p, @Nullable G chain) {
    if (chain != null) {
      G rest = chain.link;
      chain.link = null;
      scheduler.count(Counter.NETPOLL_WAKEUPS, 1);
      scheduler.wakeups.inject(p, rest);
    }
    return chain;
  }
}
