package gmp.runtime;

import org.jspecify.annotations.Nullable;

/**
 * Sysmon's round for groups. It reads the Ms' clocks, has the {@link GroupShares} brought up to
 * date, and picks the Gs that must give up their Ps, which the {@link Retaker} then asks.
 */
final class GroupWarden {
  /** The pace while groups compete. It is twice as quick if an idle one may hold up a socket. */
  private static final long LOOK_GAP = Sysmon.MILLISECOND;

  /** The Gs that are left to the OS run while every P is idle, and must be charged too. */
  private static final long LONGEST_REST = 100 * Sysmon.MILLISECOND;

  /** Sweeps of all Ms are this far apart for each M, which bounds their cost. */
  private static final long SWEEP_GAP_PER_M = 2_000;

  /** A G that has used no CPU for this long is blocked. */
  private static final long STALL = Sysmon.MILLISECOND / 4;

  /** What the warden has decided about one P. */
  static final class Verdict {
    /** Whether its G must leave now. */
    boolean evicts;

    /** Whether its G must leave when its slice ends. */
    boolean wanted;

    /** Whether its G is outside the default group, and so no business of the long runners'. */
    boolean guest;

    private @Nullable Group group;
  }

  private final GroupQueues queues;
  private final GroupShares shares;
  private final Platform platform;
  private final Clock clock;
  private final Processors ps;
  private final Dispatcher dispatcher;
  private final MPool ms;
  private final Polling polling;
  private final Inversions inversions;

  private long lastRound;
  private long nextSweep;
  private boolean anyWithoutP;

  /** The threads whose Gs run without a P and must come back for one. */
  long askedThreads;

  /** Whether a G outside the default group has a P, and so nobody may be polling the network. */
  boolean anyGuests;

  long nextLook = Scheduler.NEVER;

  GroupWarden(
      GroupQueues queues,
      Platform platform,
      Clock clock,
      Processors ps,
      Dispatcher dispatcher,
      MPool ms,
      Polling polling,
      Inversions inversions) {
    this.queues = queues;
    this.shares = new GroupShares(queues, clock, ps, dispatcher);
    this.platform = platform;
    this.clock = clock;
    this.ps = ps;
    this.dispatcher = dispatcher;
    this.ms = ms;
    this.polling = polling;
    this.inversions = inversions;
  }

  void round(long now) {
    long elapsed = lastRound == 0 ? 0 : now - lastRound;
    lastRound = now;
    nextLook = now + LONGEST_REST;
    for (Group group : queues.all) {
      if (group != null) {
        group.account.running = 0;
        group.account.waiting = 0;
      }
    }
    visitPs(now);
    if (now >= nextSweep) {
      sweep(now);
    }
    shares.update(now, elapsed);
    judge(now);
    inversions.rouseIfDue(now);
    nextLook = Math.min(nextLook, shares.nextLook);
    if (askedThreads != 0 || inversions.isHelping()) {
      nextLook = Math.min(nextLook, now + LOOK_GAP);
    } else if (anyWithoutP) {
      nextLook = Math.min(nextLook, now + Sysmon.MAX_DELAY);
    }
  }

  private void visitPs(long now) {
    anyGuests = false;
    int waiting = 0;
    for (P p : ps.all()) {
      M m = p.status == P.RUNNING ? p.m : null;
      G g = m == null ? null : m.curG;
      Verdict verdict = p.watch.verdict;
      verdict.group = g == null ? null : queues.of(g);
      verdict.guest = g != null && verdict.group != queues.standard;
      if (m != null && g != null) {
        read(m, g, now, true);
        queues.payer(g.fiber).account.running++;
      }
      if (verdict.guest) {
        anyGuests = true;
        // Only once a timer has fired is it known whether its G should have the P.
        if (p.timers.wakeTime() <= now) {
          p.timers.fireDue(now);
        }
        nextLook = Math.min(nextLook, Math.max(p.timers.wakeTime(), now + STALL));
      }
      waiting += p.stealView.size() + (p.stealView.hasNext() ? 1 : 0) - followers(p);
    }
    waiting = Math.max(0, waiting) + ps.sharedLength();
    queues.standard.account.waiting = waiting;
    if (queues.standardWaits != waiting > 0) {
      queues.standardWaits = waiting > 0;
    }
  }

  /** Counts a G of another group in runnext as that group's. */
  private int followers(P p) {
    G next = p.stealView.peekNext();
    Group group = next == null ? queues.standard : queues.payer(next.fiber);
    if (group == queues.standard) {
      return 0;
    }
    group.account.waiting++;
    return 1;
  }

  /** Reads the clocks of the Ms that have no P, and calls back the Gs that should have one. */
  private void sweep(long now) {
    askedThreads = 0;
    anyWithoutP = false;
    boolean overruns = false;
    int count = 0;
    for (M m = ms.get(0); m != null; m = ms.get(++count)) {
      GroupMeter meter = m.meter;
      G g = m.runningG();
      // A first reading of a clock says nothing, so it must be followed by another.
      anyWithoutP |= g != null && g.state() == GState.RUNNING && !m.hasLoan();
      boolean due = meter.stirred || (g != null && now >= meter.nextRead);
      if (meter.readAt == now || !due) {
        continue;
      }
      boolean ranBefore = meter.ranWithoutP;
      long used = read(m, g, now, false);
      meter.ranWithoutP = g != null && used > 0 && !m.hasLoan();
      meter.recalled = false;
      if (g != null && meter.ranWithoutP) {
        Group payer = queues.payer(g.fiber);
        payer.account.withoutP += used;
        payer.account.running++;
        anyWithoutP = true;
        if (!payer.mayDetach && g.state() == GState.RUNNING && queues.of(g) != queues.holders) {
          meter.recalled = true;
          askedThreads |= 1L << m.thread.id();
          overruns |= ranBefore;
        }
      }
    }
    nextSweep = now + Math.max(STALL, count * SWEEP_GAP_PER_M);
    if (overruns) {
      platform.wakeChecks(true);
    }
  }

  /** Charges an M's time, and notes a G that is stuck where no hook exists. */
  private long read(M m, @Nullable G g, long now, boolean hasP) {
    GroupMeter meter = m.meter;
    Fiber fiber = g == null ? null : g.fiber;
    boolean running = g != null && g.state() == GState.RUNNING;
    if (fiber != null && !m.inScheduler) {
      boolean stirred = meter.stirred;
      meter.chargeTo(queues.payer(fiber), m.thread);
      meter.stirred = stirred;
    }
    boolean sameTurn = !meter.stirred;
    meter.stirred = false;
    long since = now - meter.readAt;
    long used = meter.settle(m.thread);
    if (used == GroupMeter.NO_CLOCK) {
      boolean busy = running && !m.thread.isBlocked();
      used = busy ? Math.min(hasP ? now - clock.lastRound : since, Sysmon.MAX_DELAY) : 0;
      queues.payer(fiber).used.addAndGet(used);
    }
    meter.readAt = now;
    // A thread that sleeps in a call for hours is read less and less often.
    meter.nextRead = used > 0 ? now : now + Math.min(2 * since, LONGEST_REST / (running ? 10 : 1));
    if (fiber != null && used > 0) {
      inversions.runs(fiber);
    } else if (fiber != null && running && sameTurn && since >= STALL && !m.inScheduler) {
      inversions.stalls(fiber);
    }
    return used;
  }

  private void judge(long now) {
    Group best = queues.best();
    Group first = best;
    if (queues.standardWaits
        && !queues.standard.throttled
        && (best == null || queues.standard.precedes(best, 0))) {
      first = queues.standard;
    }
    int coming = dispatcher.idlePCount() + dispatcher.spinningCount();
    boolean anyIdleGuest = false;
    for (P p : ps.all()) {
      Verdict verdict = p.watch.verdict;
      Group group = verdict.group;
      boolean asked = verdict.evicts && p.preempt && group != queues.holders;
      verdict.evicts = group != null && (group.throttled || asked);
      verdict.wanted =
          queues.holders.queue.size() > 0
              || (best != null && (group == null || !group.precedes(best, 0)))
              || (best != null && group == queues.holders);
      coming += verdict.evicts || (group == null && p.status == P.RUNNING && p.preempt) ? 1 : 0;
      anyIdleGuest |= group != null && group.idle;
    }
    coming = makeRoom(queues.holders, queues.holders.queue.size() - coming, now);
    if (first != null) {
      coming = makeRoom(first, first.account.waiting - coming, now);
    }
    letWokenIn(coming, now);
    if (dispatcher.idlePCount() == 0 && (anyGuests || best != null)) {
      nextLook =
          Math.min(
              nextLook, now + (anyIdleGuest && polling.hasWaiters() ? LOOK_GAP / 2 : LOOK_GAP));
    }
  }

  /**
   * Evicts up to {@code count} Gs of groups that are well ahead of {@code first}, idle ones first.
   *
   * @return how many of the Ps that are coming free are left over
   */
  private int makeRoom(Group first, int count, long now) {
    int left = count;
    for (int tier = Group.IDLE; tier >= first.tier && tier > Group.HOLDERS; tier--) {
      for (P p : ps.all()) {
        Verdict verdict = p.watch.verdict;
        Group group = verdict.group;
        if (left > 0
            && group != null
            && group.tier == tier
            && !verdict.evicts
            && first.precedes(group, queues.margin())
            && ((tier == Group.IDLE && first.tier < tier) || hasHadItsMoment(p, now))) {
          verdict.evicts = true;
          left--;
        }
      }
    }
    return Math.max(0, -count);
  }

  /** Within a group too, a G that wakes goes before one that computes. */
  private void letWokenIn(int coming, long now) {
    int spare = coming;
    for (P p : ps.all()) {
      Verdict verdict = p.watch.verdict;
      Group group = verdict.group;
      M m = p.m;
      G g = m == null ? null : m.curG;
      if (group == null || g == null || !verdict.guest || verdict.evicts) {
        continue;
      }
      // The count is not needed again in this round.
      GroupShares.Account account = group.account;
      account.waiting = Math.min(account.waiting, group.queue.woken());
      boolean computes = (g.ranWholeSlice || g.inLongTurn) && !g.inOwedTurn;
      if (account.waiting > 0 && computes && hasHadItsMoment(p, now)) {
        account.waiting--;
        verdict.evicts = spare-- <= 0;
      }
    }
  }

  /** A switch must not cost more than the turn that it ends. */
  private boolean hasHadItsMoment(P p, long now) {
    return p.watch.schedTick == p.schedTick && now - p.watch.sliceSeen >= clock.slice / 40;
  }
}
