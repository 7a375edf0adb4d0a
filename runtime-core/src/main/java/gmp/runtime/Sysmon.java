package gmp.runtime;

import org.jspecify.annotations.Nullable;

/**
 * The system monitor: a thread without a P that makes rounds. It has {@link Slices} look at each
 * running P, polls the network when nobody else does, and sees that no queue is neglected.
 */
final class Sysmon implements Runnable {
  static final long MILLISECOND = 1_000_000;
  static final long MIN_DELAY = 20_000;
  static final long MAX_DELAY = 10 * MILLISECOND;

  private static final long NETWORK_WATCH = 500 * MILLISECOND;

  private final Platform platform;
  private final Clock clock;

  private final Processors ps;
  private final GlobalRunQueue global;
  private final LongRunners longRunners;
  private final SysmonPace pace;
  private final Adrift adrift;
  private final Polling polling;
  private final Dispatcher dispatcher;
  private final Wakeups wakeups;
  private final MPool ms;
  private final Retaker retaker;
  private final Stalls stalls;
  private final Slices slices;
  private final ProcsUpdater procsUpdater;
  private final Faults faults;
  private final GroupWarden warden;

  // The rest belongs to sysmon's thread.
  private Config tuning;
  private long busySeen;
  private int boundPolls;

  /**
   * The sum over all Ps. Being roused costs more than a round, so short lulls are not slept out.
   */
  private int switches;

  private int switchesSeen;

  private long armedThreads;
  private long watchNetworkUntil;
  private int globalDrains;
  private long globalSeen;
  private boolean longRunnersFirst;

  Sysmon(
      Config config,
      Platform platform,
      Clock clock,
      Processors ps,
      GlobalRunQueue global,
      LongRunners longRunners,
      SysmonPace pace,
      Adrift adrift,
      Polling polling,
      Dispatcher dispatcher,
      Wakeups wakeups,
      MPool ms,
      Retaker retaker,
      Stalls stalls,
      Slices slices,
      ProcsUpdater procsUpdater,
      GroupWarden warden,
      Faults faults) {
    this.platform = platform;
    this.clock = clock;

    this.ps = ps;
    this.global = global;
    this.longRunners = longRunners;
    this.pace = pace;
    this.adrift = adrift;
    this.polling = polling;
    this.dispatcher = dispatcher;
    this.wakeups = wakeups;
    this.ms = ms;
    this.retaker = retaker;
    this.stalls = stalls;
    this.slices = slices;
    this.procsUpdater = procsUpdater;
    this.faults = faults;
    this.warden = warden;
    this.tuning = config;
  }

  @Override
  public void run() {
    try {
      while (true) {
        round();
        dispatcher.startOrderedMs(ms);
        ms.restock(clock.coarseNow);
        rest();
      }
    } catch (Throwable failure) {
      throw faults.fatal(failure);
    }
  }

  private void round() {
    long now = clock.now();
    long elapsed = Math.min(now - clock.coarseNow, MAX_DELAY);
    clock.lastRound = now - elapsed;
    clock.coarseNow = now;
    retuneIfAsked();
    retaker.beginRound(now);
    stalls.beginRound();
    pace.beginRound(now);
    boolean asksAll = dispatcher.isStopping();
    ms.recallsDetached = asksAll;
    boolean checksComing = asksAll && ms.anyOverruns() && platform.wakeChecks(true);
    if (armedThreads == Retaker.ALL_THREADS && !checksComing) {
      adrift.armedThrough = now;
    }
    pollNetwork(now);
    if (ps.groups.on) {
      warden.round(now);
    }
    longRunners.beginRound(now);
    boolean anyRunning = false;
    switches = 0;
    for (P p : ps.all()) {
      switches += p.switches();
      M m = p.status == P.RUNNING ? p.m : null;
      if (m != null) {
        anyRunning = true;
        slices.inspect(p, m, now, elapsed);
      } else if (p.timers.wakeTime() <= now - (polling.hasSleeper() ? MILLISECOND : 0)) {
        // The M that watched this idle P's timers has found other work.
        dispatcher.announceTimer(now);
      }
    }
    pace.roundBy(longRunners.nextLook(now));
    watchGlobalQueue(now);
    if (dispatcher.isStarving()) {
      relieveStarvedP(now, elapsed);
      // Only a G adrift can free an M, and with no P running nobody pays for the slow path.
      asksAll |= !anyRunning;
    }
    retaker.pulse(now);
    long asked = asksAll ? Retaker.ALL_THREADS : retaker.askedThreads | warden.askedThreads;
    procsUpdater.look(now);

    if (asked != armedThreads) {
      armedThreads = asked;
      platform.armChecks(asked);
    }
  }

  private void retuneIfAsked() {
    Config wanted = pace.wanted;
    if (wanted.sliceNanos() != tuning.sliceNanos()) {
      tuning = wanted;
      pace.retune(wanted);
      slices.retune(wanted);
      longRunners.retune(wanted);
    }
  }

  private void rest() {
    boolean idle = armedThreads == 0 && dispatcher.idlePCount() == ps.count();
    if (!idle || switches != switchesSeen) {
      busySeen = clock.coarseNow;
      switchesSeen = switches;
    }
    // A P may have found no M since the round.
    long until =
        dispatcher.isStarving()
            ? Math.min(pace.nextRound, clock.coarseNow + MILLISECOND)
            : pace.nextRound;
    if (clock.coarseNow - busySeen >= MAX_DELAY) {
      pace.asleep = true;
      if (dispatcher.idlePCount() == ps.count()) {
        // A detached G may be at work although every P is idle.
        long nextLook = adrift.anyDetached ? procsUpdater.nextLook() : Scheduler.NEVER;
        until = Math.min(retaker.nextPulse(), nextLook);
      }
    }
    until = Math.min(until, warden.nextLook);
    // Published before the deadlines are read, so that a new one is seen or wakes this thread.
    pace.wakeAt = until;
    if (dispatcher.hasOrderedMs()) {
      pace.thread.wake();
    }
    long now = clock.now();
    until = Math.min(until, polling.keepSleeperPunctual(now));
    if (dispatcher.idlePCount() == 0 || !polling.hasSleeper()) {
      until = Math.min(until, Math.max(ps.earliestTimer(), now + pace.earlyGap));
    }
    pace.wakeAt = until;
    pace.thread.parkFor(until == Scheduler.NEVER ? until : Math.max(until - now, MIN_DELAY));
    pace.wakeAt = 0;
    pace.asleep = false;
  }

  /**
   * Go polls after 10 ms of neglect. A long runner would give way at once, and an idle P needs only
   * to be woken. Sysmon looks every millisecond for that, but only while it keeps being needed.
   */
  private void pollNetwork(long now) {
    if (!polling.hasWaiters()) {
      return;
    }
    long sincePoll = now - polling.lastPollAt;
    if (dispatcher.idlePCount() == 0) {
      if (longRunners.anyRunning() || warden.anyGuests || sincePoll >= MAX_DELAY / 2) {
        wakeups.inject(null, polling.peek());
      }
      return;
    }
    if (!polling.hasSleeper() && sincePoll >= MILLISECOND) {
      watchNetworkUntil = now + NETWORK_WATCH;
      dispatcher.wakeP();
    }
    if (now < watchNetworkUntil && sincePoll < MAX_DELAY) {
      pace.roundBy(now + MILLISECOND);
    }
  }

  /** Sixty-one slices can be a long time, so a queue that has waited for one is served in bulk. */
  private void watchGlobalQueue(long now) {

    if (global.isEmpty() || global.drains != globalDrains) {
      globalDrains = global.drains;
      globalSeen = now;
    } else if (now - globalSeen >= clock.slice) {
      globalSeen = now;
      for (P p : ps.all()) {
        p.globalOverdue = true;
      }
    }
  }

  /** With no M to be had, does the part of an M's work that needs no stack of its own. */
  private void relieveStarvedP(long now, long elapsed) {
    pace.roundBy(now + MILLISECOND);
    P p = dispatcher.takeStarvedP();
    if (p == null) {
      return;
    }
    longRunners.sample(p, null, elapsed, elapsed);
    for (P other : ps.all()) {
      other.timers.fireDue(now);
    }
    wakeups.inject(null, polling.peek());
    wakeups.evacuate(p);
    G bound = pollBound();
    if (bound != null && bound.boundM != null) {
      p.beginSlice();
      dispatcher.give(bound.boundM, p);
    } else {
      dispatcher.handoff(p);
    }
  }

  /** A G that has an M of its own. The two queues take turns to be first, so neither starves. */
  private @Nullable G pollBound() {
    boolean groupsFirst = ps.groups.on && ++boundPolls % 2 == 0;
    G g = groupsFirst ? ps.groups.pollBound(boundPolls / 2) : null;
    return g != null ? g : pollOrdinaryBound();
  }

  private @Nullable G pollOrdinaryBound() {
    longRunnersFirst = !longRunnersFirst;
    G g = longRunnersFirst ? longRunners.queue.pollBound() : null;
    g = g != null ? g : global.pollBound();
    return g != null ? g : longRunners.queue.pollBound();
  }
}
