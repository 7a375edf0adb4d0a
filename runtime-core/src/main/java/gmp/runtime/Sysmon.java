package gmp.runtime;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * The system monitor: a thread without a P that ends time slices, retakes Ps from Ms that block or
 * reach no check, and polls the network when nobody else does.
 */
final class Sysmon implements Runnable {
  private static final long MILLISECOND = 1_000_000;
  private static final long MIN_DELAY = 20_000;
  private static final long MAX_DELAY = 10 * MILLISECOND;
  private static final int ROUNDS_BEFORE_SLOWING = 50;
  private static final int IDLE_ROUNDS_BEFORE_SLEEP = 3;

  /** How long a system call may keep a P that nobody wants. */
  private static final long SYSCALL_GRACE = 10 * MILLISECOND;

  /** Rounds that a request must go unanswered, since a GC pause alone can use up the time. */
  private static final int ROUNDS_TO_ANSWER = 3;

  /** Rounds without CPU time that mean a wait, rather than a busy machine. */
  private static final int ROUNDS_TO_STALL = 20;

  /** How long an M may wait inside the JVM before it loses its P. Most such waits are brief. */
  private static final long BLOCKED_GRACE = MILLISECOND / 2;

  /** How much longer a stuck M keeps its P while it is probably waiting for a class. */
  private static final long CLASS_LOADING_GRACE = 250 * MILLISECOND;

  /** Ms adrift, for each P, from which that applies. */
  private static final int FEW_ADRIFT_PER_P = 4;

  private static final int MAX_IMPATIENCE = 6;
  private static final long MAX_PULSE_GAP = 1000 * MILLISECOND;

  /** What sysmon remembers about one P. Go's sysmontick. */
  static final class Watch {
    int schedTick = -1;
    long sliceSeen;
    long syscall = -1;
    long syscallSeen;
    long askedAt;
    int roundsUnanswered;
    long cpu;
    int roundsStalled;
    long lastEarlyRequest;

    /** Gs in a row that have lost this P for not answering. Each halves the next one's time. */
    int impatience;
  }

  private final Scheduler scheduler;
  private final Dispatcher dispatcher;
  private final long slice;

  /** The least time between two slices ended early for a timer, on one P. */
  private final long timerGap;

  private final OsThread thread;
  private final AtomicInteger adrift = new AtomicInteger();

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
  private boolean checksArmed;
  private boolean lookedTwice;
  private long nextPulse;
  private long pulseGap = MILLISECOND;
  private int polls;
  private long pollSeen;
  private int globalDrains;
  private long globalSeen;
  private int classesLoaded;
  private long classLoadSeen;

  Sysmon(Scheduler scheduler, Dispatcher dispatcher) {
    this.scheduler = scheduler;
    this.dispatcher = dispatcher;
    this.slice = scheduler.config.sliceNanos();
    this.timerGap = slice / 20;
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
    if (deadline < wakeAt - timerGap) {
      wakeBy(deadline);
    }
  }

  /** Whether every G adrift has had its chance, since {@code time}, to meet an armed check. */
  boolean hasRecalledAdrift(long time) {
    return adrift.get() <= 0 || armedThrough - time >= MILLISECOND;
  }

  void noLongerAdrift() {
    adrift.decrementAndGet();
  }

  @Override
  public void run() {
    try {
      while (true) {
        round();
        scheduler.platform.keepHeapReserve();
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
    int loaded = scheduler.platform.classesLoaded();
    if (loaded != classesLoaded) {
      classesLoaded = loaded;
      classLoadSeen = now;
    }
    pace();
    nextRound = now + delay;
    wantChecks = dispatcher.isStopping();
    if (checksArmed) {
      armedThrough = now;
    }
    boolean secondLook = lookedTwice;
    lookedTwice = false;
    for (P p : scheduler.ps()) {
      M m = p.status == P.RUNNING ? p.m : null;
      if (m != null) {
        inspect(p, m, now, elapsed, secondLook);
      } else if (p.timers.wakeTime() < now - MILLISECOND) {
        // The M that watched this idle P's timers has found other work.
        scheduler.announceTimer(now);
      }
    }
    pollNetwork(now);
    watchGlobalQueue(now);
    if (dispatcher.isStarving()) {
      relieveStarvedP(now);
    }
    pulse(now);
    scheduler.procsUpdater().look(now);
    if (wantChecks != checksArmed) {
      checksArmed = wantChecks;
      scheduler.platform.armChecks(wantChecks);
    }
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
    long until = nextRound;
    if (idleRounds >= IDLE_ROUNDS_BEFORE_SLEEP) {
      asleep = true;
      if (dispatcher.idlePCount() == scheduler.procs()) {
        until = adrift.get() > 0 ? nextPulse : Scheduler.NEVER;
      }
    }
    // Published before the deadlines are read, so that a new one is seen or wakes this thread.
    wakeAt = until;
    long now = scheduler.now();
    until = Math.min(until, scheduler.netPoll.keepSleeperPunctual(now));
    if (dispatcher.idlePCount() == 0) {
      until = Math.min(until, Math.max(scheduler.earliestTimer(), now + timerGap));
    }
    wakeAt = until;
    thread.doze(until == Scheduler.NEVER ? until : Math.max(until - now, MIN_DELAY));
    wakeAt = 0;
    asleep = false;
  }

  private void roundBy(long deadline) {
    nextRound = Math.min(nextRound, deadline);
  }

  /** Go's retake, for one running P. */
  private void inspect(P p, M m, long now, long elapsed, boolean secondLook) {
    Watch watch = p.watch;
    int tick = p.schedTick;
    if (watch.schedTick != tick) {
      if (tick - watch.schedTick > 1 || watch.askedAt != 0) {
        watch.impatience = 0;
      }
      watch.schedTick = tick;
      watch.sliceSeen = now;
      watch.askedAt = 0;
    }
    G g = m.curG;
    Fiber fiber = g == null ? null : g.fiber;
    boolean inSyscall = g != null && g.state() == GState.SYSCALL;
    if (fiber != null && !inSyscall) {
      fiber.sampledNanos += elapsed;
    }
    if (m.hasLoan() && (inSyscall || m.thread.isBlocked())) {
      if (retakeFromSyscall(p, m, now, secondLook, inSyscall)) {
        return;
      }
    } else {
      watch.syscall = -1;
    }
    if (!m.spinning) {
      endSliceIfDue(p, m, now);
    }
  }

  private boolean retakeFromSyscall(P p, M m, long now, boolean secondLook, boolean inSyscall) {
    Watch watch = p.watch;
    long call = m.syscalls + ((long) m.id << 40) + ((long) (p.schedTick + p.handOffs) << 20);
    boolean wanted = isWanted(p, now) || dispatcher.spinningCount() + dispatcher.idlePCount() == 0;
    if (watch.syscall != call) {
      watch.syscall = call;
      watch.syscallSeen = now;
      // One quick second look a round: a stream of short calls must not keep sysmon busy.
      if (wanted && !secondLook) {
        lookedTwice = true;
        roundBy(now + MIN_DELAY);
      }
      return false;
    }
    if (!inSyscall && now - watch.syscallSeen < BLOCKED_GRACE) {
      roundBy(watch.syscallSeen + BLOCKED_GRACE);
      return false;
    }
    if (!inSyscall && awaitsClasses(watch.syscallSeen, now)) {
      return false;
    }
    boolean overdue = now - watch.syscallSeen >= SYSCALL_GRACE;
    if (!(wanted || overdue) || now - watch.syscallSeen < MIN_DELAY || !retake(p, m, now, true)) {
      return false;
    }
    scheduler.count(Counter.HANDOFFS, 1);
    if (wanted) {
      delay = MIN_DELAY;
      quietRounds = 0;
      roundBy(now + delay);
    }
    return true;
  }

  /** Unlike Go, a slice ends only if something is waiting, and ends early for a due timer. */
  private void endSliceIfDue(P p, M m, long now) {
    Watch watch = p.watch;
    long allowed = slice >> watch.impatience;
    long ran = now - watch.sliceSeen;
    if (!isWanted(p, now)) {
      watch.askedAt = 0;
      return;
    }
    if (watch.askedAt != 0 && p.preempt) {
      awaitAnswer(p, m, now, ran >= allowed || dispatcher.isStopping());
      return;
    }
    watch.askedAt = 0;
    long due = dispatcher.isStopping() ? now : watch.sliceSeen + allowed;
    if (due > now && p.timers.wakeTime() <= now) {
      // A G gets a hundredth of its slice first, so that brief ones are not sent to the back.
      due =
          Math.min(due, Math.max(watch.sliceSeen + slice / 100, watch.lastEarlyRequest + timerGap));
      if (due <= now) {
        watch.lastEarlyRequest = now;
      } else if (watch.lastEarlyRequest < now - slice * 10) {
        // No long runner has been met lately, so the P will probably fire the timer by itself.
        due = Math.max(due, now + timerGap);
      }
    }
    if (due > now) {
      roundBy(due);
      return;
    }
    Observer observer = scheduler.observer;
    if (observer != null && ran >= slice) {
      observer.sliceExpired(p, m, ran);
    }
    watch.askedAt = now;
    watch.roundsUnanswered = 0;
    p.preempt = true;
    wantChecks = true;
    roundBy(now + MIN_DELAY);
  }

  private void awaitAnswer(P p, M m, long now, boolean sliceUsed) {
    Watch watch = p.watch;
    long grace = (Math.min(slice, MAX_DELAY) / 2) >> watch.impatience;
    long waited = now - watch.askedAt;
    wantChecks = true;
    if (++watch.roundsUnanswered < ROUNDS_TO_ANSWER
        || waited < grace
        || !sliceUsed
        || awaitsClasses(watch.askedAt, now)) {
      roundBy(now + Math.max(MIN_DELAY, Math.min(waited, grace)));
    } else if (!scheduler.config.async()) {
      if (hasStalled(watch, m) && retake(p, m, now, true)) {
        scheduler.count(Counter.HANDOFFS, 1);
      }
    } else if (retake(p, m, now, false)) {
      scheduler.count(Counter.ASYNC_PREEMPTIONS, 1);
      watch.impatience = Math.min(watch.impatience + 1, MAX_IMPATIENCE);
      roundBy(now + (slice >> watch.impatience));
    }
  }

  /**
   * Whether an M that has been stuck since the given time should keep its P. When many Gs run the
   * same cold code, each blocks its M on the class that one of them is loading, and a new M would
   * only feed in the next.
   */
  private boolean awaitsClasses(long stuckSince, long now) {
    return classesLoaded != 0
        && now - classLoadSeen < CLASS_LOADING_GRACE
        && now - stuckSince < CLASS_LOADING_GRACE
        && adrift.get() >= FEW_ADRIFT_PER_P * scheduler.procs()
        && !scheduler.global.hasUrgent()
        && !dispatcher.isStopping();
  }

  /**
   * Tells a thread that waits where no hook exists, as for another's class initializer, from one
   * that is busy.
   */
  private static boolean hasStalled(Watch watch, M m) {
    long cpu = m.thread.cpuNanos();
    watch.roundsStalled = cpu >= 0 && cpu == watch.cpu ? watch.roundsStalled + 1 : 0;
    watch.cpu = cpu;
    return watch.roundsStalled >= ROUNDS_TO_STALL;
  }

  /** Whether something is waiting that only this P's release would serve. */
  private boolean isWanted(P p, long now) {
    return !p.loot.isEmpty()
        || !scheduler.global.isEmpty()
        || p.timers.wakeTime() <= now
        || dispatcher.isStopping()
        || (dispatcher.isStarving() && scheduler.earliestTimer() <= now);
  }

  private boolean retake(P seen, M m, long now, boolean inSyscall) {
    if (!m.revoke(seen)) {
      return false;
    }
    // A loan names an id, which two resizes since the P was seen would have given to another.
    P p = scheduler.ps()[seen.id];
    adrift.incrementAndGet();
    if (!inSyscall || pulseGap > MAX_DELAY) {
      pulseGap = inSyscall ? MAX_DELAY : MILLISECOND;
      nextPulse = now + pulseGap;
    }
    p.watch.askedAt = 0;
    p.watch.syscall = -1;
    p.watch.sliceSeen = now;
    p.disown();
    Observer observer = scheduler.observer;
    if (observer != null) {
      observer.handedOff(p, m, inSyscall);
    }
    dispatcher.handoff(p);
    return true;
  }

  /**
   * Arms the checks for an instant, so that a G adrift finds out. They are not left armed, because
   * that G may be blocked for good while every other one pays for the slow path.
   */
  private void pulse(long now) {
    if (adrift.get() <= 0) {
      return;
    }
    if (now >= nextPulse) {
      wantChecks = true;
      pulseGap = Math.min(pulseGap * 2, MAX_PULSE_GAP);
      nextPulse = now + pulseGap;
      roundBy(now + MIN_DELAY);
    }
    roundBy(nextPulse);
  }

  /** Go polls after 10 ms of neglect. With a P idle, one millisecond is enough to wake it. */
  private void pollNetwork(long now) {
    NetPoll netPoll = scheduler.netPoll;
    if (!netPoll.hasWaiters()) {
      pollSeen = now;
      return;
    }
    if (netPoll.polls != polls || netPoll.hasSleeper()) {
      if (netPoll.polls != polls && dispatcher.idlePCount() > 0) {
        roundBy(now + MILLISECOND);
      }
      polls = netPoll.polls;
      pollSeen = now;
    } else if (dispatcher.idlePCount() > 0) {
      dispatcher.wakeP();
    } else if (now - pollSeen >= MAX_DELAY / 2) {
      scheduler.inject(null, netPoll.peek());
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
  private void relieveStarvedP(long now) {
    roundBy(now + MILLISECOND);
    P p = dispatcher.takeStarvedP();
    if (p == null) {
      return;
    }
    for (P other : scheduler.ps()) {
      other.timers.fireDue(now);
    }
    scheduler.inject(null, scheduler.netPoll.peek());
    scheduler.evacuate(p);
    G bound = scheduler.global.pollBound();
    if (bound != null && bound.boundM != null) {
      p.beginSlice();
      dispatcher.give(bound.boundM, p);
    } else {
      dispatcher.handoff(p);
    }
  }
}
