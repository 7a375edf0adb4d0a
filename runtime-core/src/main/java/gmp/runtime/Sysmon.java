package gmp.runtime;

import org.jspecify.annotations.Nullable;

/**
 * The system monitor: a thread without a P that makes rounds. It has the {@link Retaker} look at
 * each running P, polls the network when nobody else does, and sees that no queue is neglected.
 */
final class Sysmon implements Runnable {
  static final long MILLISECOND = 1_000_000;
  static final long MIN_DELAY = 20_000;
  static final long MAX_DELAY = 10 * MILLISECOND;
  private static final int ROUNDS_BEFORE_SLOWING = 50;
  private static final int IDLE_ROUNDS_BEFORE_SLEEP = 3;
  private static final int FEW_EXTRA_GS = 16;

  private final Scheduler scheduler;
  private final Dispatcher dispatcher;
  private final LongRunners longRunners;
  private final long slice;
  private final long earlyGap;
  final Retaker retaker;
  private final OsThread thread;

  /** When sysmon will next wake by itself; zero while it is awake or has been woken. */
  private volatile long wakeAt;

  private volatile boolean asleep;
  private volatile boolean drowsy;
  private volatile boolean hurried;

  /** The last round that found the checks armed. */
  private volatile long armedThrough;

  /** The time of the last round. */
  long coarseNow;

  // The rest belongs to sysmon's thread.
  private long delay = MILLISECOND;
  private int quietRounds = ROUNDS_BEFORE_SLOWING;
  private int idleRounds;
  private long nextRound;
  private boolean wantChecks;
  private boolean checksEnabled;
  private boolean checksArmed;
  private int polls;
  private long pollSeen;
  private int globalDrains;
  private long globalSeen;
  private boolean longRunnersFirst;

  Sysmon(Scheduler scheduler, Dispatcher dispatcher) {
    this.scheduler = scheduler;
    this.dispatcher = dispatcher;
    this.longRunners = scheduler.longRunners;
    this.slice = scheduler.config.sliceNanos();
    this.earlyGap = scheduler.config.earlyGapNanos();
    this.retaker = new Retaker(scheduler, dispatcher, this);
    this.thread = scheduler.platform.newThread("gmp-sysmon", null, this);
  }

  void start() {
    thread.launch();
  }

  /** Ends the sleep that sysmon takes while every P is idle. */
  void rouse() {
    if (asleep) {
      asleep = false;
      // A G may wait again before the next round, and must not be dated from before the sleep.
      coarseNow = scheduler.now();
      thread.wake();
    }
  }

  boolean isAsleep() {
    return asleep;
  }

  /** Whether a system call would go unseen for more than a millisecond. */
  boolean isDrowsy() {
    return drowsy;
  }

  /** Asks for a round now, and for frequent ones after it. */
  void hurry() {
    drowsy = false;
    hurried = true;
    thread.wake();
  }

  /** Makes sure of a round by {@code deadline}. */
  void wakeBy(long deadline) {
    if (deadline < wakeAt) {
      wakeAt = 0;
      thread.wake();
    }
  }

  /** A timer has been added while every P is busy, so a slice may have to end early for it. */
  void watchTimer(long deadline) {
    if (deadline < wakeAt - earlyGap) {
      wakeBy(deadline);
    }
  }

  /** Whether every G adrift has had its chance, since {@code time}, to meet an armed check. */
  boolean hasRecalledAdrift(long time) {
    return !retaker.anyAdrift() || armedThrough - time >= MILLISECOND;
  }

  @Override
  public void run() {
    try {
      while (true) {
        round();
        dispatcher.startOrderedMs();
        scheduler.ms.restock(coarseNow);
        rest();
      }
    } catch (Throwable failure) {
      throw scheduler.fatal(failure);
    }
  }

  private void round() {
    long now = scheduler.now();
    long elapsed = Math.min(now - coarseNow, MAX_DELAY);
    coarseNow = now;
    retaker.beginRound(now);
    pace();
    nextRound = now + delay;
    wantChecks = dispatcher.isStopping();
    if (checksArmed && checksEnabled) {
      armedThrough = now;
    }
    pollNetwork(now);
    longRunners.beginRound(now);
    boolean anyRunning = false;
    for (P p : scheduler.ps()) {
      M m = p.status == P.RUNNING ? p.m : null;
      if (m != null) {
        anyRunning = true;
        retaker.inspect(p, m, now, elapsed);
      } else if (p.timers.wakeTime() < now - MILLISECOND) {
        // The M that watched this idle P's timers has found other work.
        scheduler.announceTimer(now);
      }
    }
    roundBy(longRunners.nextLook(now));
    watchGlobalQueue(now);
    if (dispatcher.isStarving()) {
      relieveStarvedP(now, elapsed);
      // Only a G adrift can free an M, and with no P running nobody pays for the slow path.
      wantChecks |= !anyRunning;
    }
    retaker.pulse(now);
    scheduler.procsUpdater().look(now);
    if (!checksEnabled && (wantChecks || hasManyGs())) {
      checksEnabled = scheduler.platform.enableChecks();
    }
    if (wantChecks != checksArmed) {
      checksArmed = wantChecks;
      scheduler.platform.armChecks(wantChecks);
    }
  }

  /** Enabling the checks discards compiled code, which a server must not meet at its first peak. */
  private boolean hasManyGs() {
    return scheduler.count(Counter.GOROUTINES_CREATED) > scheduler.procs() + FEW_EXTRA_GS;
  }

  /** Go's pace: quick while there are Ps to retake, then slower and slower. */
  private void pace() {
    if (hurried) {
      hurried = false;
      delay = Math.min(delay, MILLISECOND / 8);
    } else if (++quietRounds > ROUNDS_BEFORE_SLOWING) {
      quietRounds = ROUNDS_BEFORE_SLOWING;
      delay = Math.min(delay * 2, Math.max(MIN_DELAY, Math.min(MAX_DELAY, slice / 2)));
    }
    drowsy = delay > MILLISECOND;
  }

  private void rest() {
    boolean idle = !checksArmed && dispatcher.idlePCount() == scheduler.procs();
    idleRounds = idle ? idleRounds + 1 : 0;
    // A P may have found no M since the round.
    long until = dispatcher.isStarving() ? Math.min(nextRound, coarseNow + MILLISECOND) : nextRound;
    if (idleRounds >= IDLE_ROUNDS_BEFORE_SLEEP) {
      asleep = true;
      if (dispatcher.idlePCount() == scheduler.procs()) {
        until = retaker.nextPulse();
      }
    }
    // Published before the deadlines are read, so that a new one is seen or wakes this thread.
    wakeAt = until;
    if (dispatcher.hasOrderedMs()) {
      thread.wake();
    }
    long now = scheduler.now();
    until = Math.min(until, scheduler.netPoll.keepSleeperPunctual(now));
    if (dispatcher.idlePCount() == 0) {
      until = Math.min(until, Math.max(scheduler.earliestTimer(), now + earlyGap));
    }
    wakeAt = until;
    thread.doze(until == Scheduler.NEVER ? until : Math.max(until - now, MIN_DELAY));
    wakeAt = 0;
    asleep = false;
  }

  /**
   * Leaves the checks armed until the next round. This and the next two are for sysmon's own
   * thread.
   */
  void wantChecks() {
    wantChecks = true;
  }

  /** A P has been retaken, and more may follow. */
  void quicken(long now) {
    delay = MIN_DELAY;
    quietRounds = 0;
    roundBy(now + delay);
  }

  void roundBy(long deadline) {
    nextRound = Math.min(nextRound, deadline);
  }

  /**
   * Go polls after 10 ms of neglect. With a P idle, one millisecond is enough to wake it, and a
   * long runner would give way at once.
   */
  private void pollNetwork(long now) {
    NetPoll netPoll = scheduler.netPoll;
    if (!netPoll.hasWaiters()) {
      pollSeen = now;
      return;
    }
    boolean wouldGiveWay = longRunners.anyRunning() && dispatcher.idlePCount() == 0;
    if (!wouldGiveWay && (netPoll.polls != polls || netPoll.hasSleeper())) {
      if (netPoll.polls != polls && dispatcher.idlePCount() > 0) {
        roundBy(now + MILLISECOND);
      }
      polls = netPoll.polls;
      pollSeen = now;
    } else if (dispatcher.idlePCount() > 0) {
      dispatcher.wakeP();
    } else if (wouldGiveWay || now - pollSeen >= MAX_DELAY / 2) {
      scheduler.wakeups.inject(null, netPoll.peek());
      polls = netPoll.polls;
      pollSeen = now;
    }
  }

  /** Sixty-one slices can be a long time, so a queue that has waited for one is served in bulk. */
  private void watchGlobalQueue(long now) {
    GlobalRunQueue global = scheduler.global;
    if (global.isEmpty() || global.drains != globalDrains) {
      globalDrains = global.drains;
      globalSeen = now;
    } else if (now - globalSeen >= slice) {
      globalSeen = now;
      for (P p : scheduler.ps()) {
        p.globalOverdue = true;
      }
    }
  }

  /** With no M to be had, does the part of an M's work that needs no stack of its own. */
  private void relieveStarvedP(long now, long elapsed) {
    roundBy(now + MILLISECOND);
    P p = dispatcher.takeStarvedP();
    if (p == null) {
      return;
    }
    longRunners.sample(p, null, elapsed);
    for (P other : scheduler.ps()) {
      other.timers.fireDue(now);
    }
    scheduler.wakeups.inject(null, scheduler.netPoll.peek());
    scheduler.wakeups.evacuate(p);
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
    longRunnersFirst = !longRunnersFirst;
    G g = longRunnersFirst ? longRunners.queue.pollBound() : null;
    g = g != null ? g : scheduler.global.pollBound();
    return g != null ? g : longRunners.queue.pollBound();
  }
}
