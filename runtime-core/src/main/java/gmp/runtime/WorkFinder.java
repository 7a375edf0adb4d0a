package gmp.runtime;

import org.jspecify.annotations.Nullable;

/** Go's findRunnable: where an M looks for a G, in order, and how it goes to sleep. */
record WorkFinder(
    Clock clock,
    Telemetry telemetry,
    Processors ps,
    GlobalRunQueue global,
    LongRunners longRunners,
    Polling polling,
    Dispatcher dispatcher,
    Wakeups wakeups,
    Thief thief,
    GroupQueues groups) {
  private static final int GLOBAL_CHECK_TICKS = 61;

  /** How long the network may go without a poll while Ps have other work. */
  private static final long POLL_GAP = Sysmon.MILLISECOND;

  /** A runnext chain reads the clock for its P's timers once in this many switches. */
  private static final int INHERITED_RUNS_PER_TIMER_CHECK = 16;

  /**
   * Blocks until there is a G to run, and returns with a P held. Null means that the M must end.
   */
  @Nullable G find(M m) {
    P p = m.p;
    G g = p == null ? null : nearby(p);
    if (g == null) {
      g = search(m);
      while (g != null && groups.on && !admits(g, false)) {
        g = search(m);
      }
      if (g != null) {
        leaveOffSearching(m, g);
      }
    } else if (m.spinning) {
      leaveOffSearching(m, g);
    }
    return g;
  }

  /**
   * Producers stay quiet because of a spinner, so Go has it wake its replacement. Here it looks at
   * the queues once more, as if it had found nothing, and mostly sees that none is needed.
   */
  @DontInline
  private void leaveOffSearching(M m, G g) {
    boolean wasSpinning = m.spinning;
    if (wasSpinning) {
      dispatcher.stopSpinning(m);
    }
    if ((wasSpinning && ps.anyWork()) || dispatcher.needsWatcher(LongRunners.expectsLongTurn(g))) {
      dispatcher.wakeP();
    }
  }

  /** The steps that neither block nor steal: timers, runnext, the ring and the shared queues. */
  @Nullable G nearby(P p) {
    if (dispatcher.isStopping()) {
      return null;
    }
    return groups.on ? nearbyInGroups(p) : nearbyInAnyGroup(p);
  }

  @DontInline
  private @Nullable G nearbyInGroups(P p) {
    while (true) {
      int inherited = p.inheritedRuns;
      G g = nearbyInAnyGroup(p);
      if (g == null || admits(g, p.inheritedRuns != inherited)) {
        return g;
      }
    }
  }

  private boolean admits(G g, boolean inherited) {
    boolean admitted = groups.admits(g, inherited);
    if (!admitted) {
      dispatcher.wakeP();
    }
    return admitted;
  }

  private @Nullable G nearbyInAnyGroup(P p) {
    boolean preempted = p.preempt;
    if (!preempted && (p.inheritedRuns + 1) % INHERITED_RUNS_PER_TIMER_CHECK != 0) {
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
      g = groups.on ? queuedInGroups(p) : queued(p);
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
      p.inheritedRuns++;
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
        wakeups.put(null, chained);
      }
    }
    G woken = p.timers.fireDue(clock.now()) ? p.queue.pollNext() : null;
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

  /** A group that is behind the default one waits until this P has tried to steal from that. */
  @DontInline
  private @Nullable G queuedInGroups(P p) {
    if (groups.hasWork()) {
      pollIfNeglected(p);
    }
    G g = groups.pollAhead(p);
    g = g != null ? g : queued(p);
    return g != null || groups.standardWaits || ps.hasOrdinaryWork() ? g : groups.poll();
  }

  private @Nullable G queued(P p) {
    G g = null;
    if (global.hasUrgent() && !p.urgentJumped) {
      p.urgentJumped = true;
      g = global.poll();
    } else if (!longRunners.queue.isEmpty() && (p.share.owed || p.schedTick - p.longTurnAt >= 0)) {
      g = longRunner(p);
    }
    if (g == null) {
      g = inTurn(p);
      if (g != null && longRunners.includes(g)) {
        g = passOverLongRunners(p, g);
      }
    }
    // Otherwise the network comes first.
    return g != null || longRunners.queue.isEmpty() || polling.hasWaiters() ? g : longRunner(p);
  }

  /** A long runner is woken like any G, and goes to its own queue only if Ps are short. */
  @DontInline
  private @Nullable G passOverLongRunners(P p, G first) {
    G g = first;
    while (g != null && longRunners.includes(g) && dispatcher.idlePCount() == 0) {
      longRunners.pushWoken(g);
      dispatcher.wakeP();
      g = inTurn(p);
    }
    return g;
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
      pollIfNeglected(p);
      g = global.poll();
    }
    if (g == null) {
      g = p.queue.poll();
    }
    return g != null ? g : globalBatch(p);
  }

  /** Go leaves this to sysmon, whose Gs then wait for the global queue's turn as well. */
  @DontInline
  private void pollIfNeglected(P p) {
    if (polling.hasWaiters() && clock.now() - polling.lastPollAt >= POLL_GAP) {
      wakeups.inject(p, polling.peek());
    }
  }

  private @Nullable G longRunner(P p) {
    p.longTurnAt = p.schedTick + GLOBAL_CHECK_TICKS;
    return longRunners.poll();
  }

  private @Nullable G globalBatch(P p) {
    return global.pollBatch(p.queue, ps.count(), LocalRunQueue.CAPACITY - p.stealView.size());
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
      g = runFirst(p, polling.peek());
      g = g != null ? g : longRunner(p);
      if (g == null && (m.spinning || dispatcher.maySpin())) {
        dispatcher.becomeSpinning(m);

        g = thief.steal(m, p);
      }
      if (g == null && groups.on && p.stealView.isEmpty()) {
        g = groups.poll();
      }
      if (g == null && p.stealView.isEmpty() && dispatcher.tryIdleP(m)) {
        p.timers.unmarkIfEmpty();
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
      if (ps.anyWork() && dispatcher.tryAcquirePAndSpin(m)) {
        return null;
      }
    }
    m.unannouncedTimer = Scheduler.NEVER;
    long until = ps.earliestTimer();

    if ((until == Scheduler.NEVER && !polling.hasWaiters())
        || !polling.tryBecomeSleeper(m, until)) {
      return null;
    }
    // Read again: a timer that was added before the claim has been left to whoever sleeps.
    G ready = polling.sleep(m, Math.min(until, ps.earliestTimer()));
    if (!dispatcher.tryAcquireP(m)) {
      wakeups.inject(null, ready);
      return null;
    }
    if (ready == null && wasSpinning) {
      dispatcher.becomeSpinning(m);
    }
    return runFirst(m.heldP(), ready);
  }

  /** Keeps the first G of the poller's chain, and queues the rest. */
  @DontInline
  private @Nullable G runFirst(P p, @Nullable G chain) {
    if (chain != null) {
      G rest = chain.link;
      chain.link = null;
      telemetry.count(p, Counter.NETPOLL_WAKEUPS, 1);
      wakeups.inject(p, rest);
    }
    return chain;
  }
}
