package gmp.runtime;

import static gmp.runtime.Sysmon.MAX_DELAY;
import static gmp.runtime.Sysmon.MILLISECOND;
import static gmp.runtime.Sysmon.MIN_DELAY;

import org.jspecify.annotations.Nullable;

/**
 * Ends time slices, takes Ps from Ms that block or reach no check, and calls their Gs back. It runs
 * on sysmon's thread; only the count of Gs adrift is shared.
 */
final class Retaker {
  static final long ALL_THREADS = -1;

  /** How long a system call may keep a P that nobody wants. */
  private static final long SYSCALL_GRACE = 10 * MILLISECOND;

  /** Rounds that a request must go unanswered, since a GC pause alone can use up the time. */
  private static final int ROUNDS_TO_ANSWER = 3;

  /**
   * So many rounds and so long without CPU time mean a wait, rather than a pause or a busy machine.
   */
  private static final int ROUNDS_TO_STALL = 10;

  private static final long TIME_TO_STALL = 100 * MILLISECOND;

  /** How long an M may wait inside the JVM before it loses its P. Most such waits are brief. */
  private static final long BLOCKED_GRACE = MILLISECOND / 2;

  /** How much longer a stuck M keeps its P while it probably waits for a class or a check. */
  private static final long CROWD_GRACE = 250 * MILLISECOND;

  /** Ms adrift, for each P, from which that applies, and no P is taken before its slice ends. */
  private static final int FEW_ADRIFT_PER_P = 4;

  private static final int MAX_IMPATIENCE = 6;

  private static final long MAX_PULSE_GAP = 1000 * MILLISECOND;

  /** What sysmon remembers about one P. Go's sysmontick. */
  static final class Watch {
    int schedTick = -1;
    long sliceSeen;

    /** The CPU time that the M has used since then. */
    long sliceUsed;

    long syscall = -1;
    long syscallSeen;
    long wantedSince;
    long askedAt;
    int roundsUnanswered;

    /** Whether the request is of a long runner, for a G or a timer that should not wait for it. */
    boolean pressing;

    long cpu;
    long cpuSeen;
    int roundsStalled;
    long lastEarlyRequest;

    /** Gs in a row that have lost this P for not answering. Each halves the next one's time. */
    int impatience;

    final Stalls.Reading reading = new Stalls.Reading();
  }

  private final Config config;
  private final Platform platform;
  private final Telemetry telemetry;
  private final Processors ps;
  private final GlobalRunQueue global;
  private final LongRunners longRunners;
  private final SysmonPace pace;
  private final Adrift adrift;
  private final Dispatcher dispatcher;
  private final MPool ms;
  private final Stalls stalls;
  private final long slice;
  private final long earlyGap;

  /** The threads whose checks this round wants armed, as {@link Platform#armChecks} takes them. */
  long askedThreads;

  /** Whether this round, and whether the next, comes early for a second look at a system call. */
  private boolean secondLook;

  private boolean lookedTwice;
  private long nextPulse;
  private long pulseGap = MILLISECOND;
  private int classesLoaded;
  private long classLoadSeen;

  Retaker(
      Config config,
      Platform platform,
      Telemetry telemetry,
      Processors ps,
      GlobalRunQueue global,
      LongRunners longRunners,
      SysmonPace pace,
      Adrift adrift,
      Dispatcher dispatcher,
      MPool ms,
      Stalls stalls) {
    this.config = config;
    this.platform = platform;
    this.telemetry = telemetry;
    this.ps = ps;
    this.global = global;
    this.longRunners = longRunners;
    this.pace = pace;
    this.adrift = adrift;
    this.dispatcher = dispatcher;
    this.ms = ms;
    this.stalls = stalls;
    this.slice = config.sliceNanos();
    this.earlyGap = config.earlyGapNanos();
  }

  void beginRound(long now) {
    askedThreads = 0;
    secondLook = lookedTwice;
    lookedTwice = false;
    int loaded = platform.classesLoaded();
    if (loaded != classesLoaded) {
      classesLoaded = loaded;
      classLoadSeen = now;
    }
  }

  boolean anyAdrift() {
    return adrift.count.get() > 0;
  }

  long nextPulse() {
    return anyAdrift() ? nextPulse : Scheduler.NEVER;
  }

  /** Go's retake, for one running P. */
  void inspect(P p, M m, long now, long elapsed) {
    Watch watch = p.watch;
    int tick = p.schedTick;
    long used = stalls.measure(p, m, now, elapsed);
    watch.sliceUsed += used;
    if (watch.schedTick != tick) {
      watch.sliceUsed = 0;
      if (tick - watch.schedTick > 1 || watch.askedAt != 0) {
        watch.impatience = 0;
      }
      watch.schedTick = tick;
      watch.sliceSeen = now;
      watch.wantedSince = 0;
      watch.askedAt = 0;
    }
    G g = m.curG;
    Fiber fiber = g == null ? null : g.fiber;
    boolean inSyscall = g != null && g.state() == GState.SYSCALL;
    if (fiber != null && !inSyscall) {
      fiber.sampledNanos += elapsed;
    }
    longRunners.sample(p, g, elapsed, used);
    boolean retaken;
    if (m.hasLoan() && (inSyscall || m.thread.isBlocked())) {
      retaken = retakeFromSyscall(p, m, now, inSyscall);
    } else {
      watch.syscall = -1;
      retaken = config.async() && m.hasLoan() && retakeFromStall(p, m, now);
    }
    if (retaken && g != null) {
      g.endLongRun();
    } else if (!retaken && !m.spinning) {
      endSliceIfDue(p, m, g, now);
    }
  }

  private boolean retakeFromSyscall(P p, M m, long now, boolean inSyscall) {
    Watch watch = p.watch;
    long call = m.syscalls + ((long) m.id << 40) + ((long) p.switches() << 20);
    boolean wanted = isWanted(p, now) || dispatcher.spinningCount() + dispatcher.idlePCount() == 0;

    if (watch.syscall != call) {
      watch.syscall = call;
      watch.syscallSeen = now;
      // One quick second look a round: a stream of short calls must not keep sysmon busy.
      if (wanted && !secondLook) {
        lookedTwice = true;
        pace.roundBy(now + MIN_DELAY);
      }
      return false;
    }
    if (!inSyscall && now - watch.syscallSeen < BLOCKED_GRACE) {
      pace.roundBy(watch.syscallSeen + BLOCKED_GRACE);
      return false;
    }
    if (!inSyscall && awaitsClasses(watch.syscallSeen, now)) {
      return false;
    }
    boolean overdue = now - watch.syscallSeen >= SYSCALL_GRACE;
    if (!(wanted || overdue) || now - watch.syscallSeen < MIN_DELAY) {
      return false;
    }
    boolean judged = inSyscall && wanted && config.async();
    boolean measured = judged && stalls.hasCpuClock(p);
    boolean asleep = measured ? stalls.isAsleep(p, m, true) : judged;
    if (measured && !asleep && !overdue) {
      // Another M would find no free CPU. But the call may yet block.
      pace.roundBy(now + 3 * (now - watch.syscallSeen));
      return false;
    }
    if (!(asleep ? retakeFromSleeper(p, m, now) : retake(p, m, now, true))) {
      return false;
    }
    telemetry.count(null, Counter.HANDOFFS, 1);
    if (wanted) {
      pace.quicken(now);
    }
    return true;
  }

  /** Takes the P from an M that sleeps where no hook exists, as at a page fault. */
  private boolean retakeFromStall(P p, M m, long now) {
    if (!isWanted(p, now)
        || awaitsClasses(p.watch.sliceSeen, now)
        || !stalls.isAsleep(p, m, false)
        || !retakeFromSleeper(p, m, now)) {
      return false;
    }
    telemetry.count(null, Counter.HANDOFFS, 1);
    pace.quicken(now);
    return true;
  }

  private boolean retakeFromSleeper(P p, M m, long now) {
    Fiber fiber = m.runningFiber();
    long until = fiber == null ? 0 : stalls.note(fiber, now);
    m.detachedUntil = until;
    boolean retaken = retake(p, m, now, true);
    if (!retaken) {
      m.detachedUntil = 0;
    } else if (until != 0) {
      adrift.detached.incrementAndGet();
    }
    return retaken;
  }

  /**
   * Unlike Go, a slice ends only if something is waiting. It ends early for a due timer, and a long
   * runner's for any other G.
   */
  private void endSliceIfDue(P p, M m, @Nullable G g, long now) {
    Watch watch = p.watch;
    long allowed = slice >> watch.impatience;
    long ran = now - watch.sliceSeen;
    if (!isWanted(p, now)) {
      watch.wantedSince = 0;
      watch.askedAt = 0;
      return;
    }
    if (watch.askedAt != 0 && p.preempt) {
      awaitAnswer(p, m, now, ran >= allowed || dispatcher.isStopping());
      return;
    }
    watch.askedAt = 0;
    if (isHelpComing(watch, now)) {
      if (!p.stealView.isEmpty() || p.timers.wakeTime() <= now) {
        dispatcher.wakeP();
      }
      pace.roundBy(now + MILLISECOND);
      return;
    }
    long due = dispatcher.isStopping() ? now : watch.sliceSeen + allowed;
    boolean givesWay = longRunners.shouldGiveWay(p, g);
    if (givesWay && g != null && !g.ranWholeSlice && watch.sliceUsed < earlyGap) {
      // This one waits now and then, and mostly will before it could be made to.
      givesWay = false;
      pace.roundBy(now + 2 * earlyGap);
    }
    if (due > now && (givesWay || p.timers.wakeTime() <= now)) {
      // A G gets a hundredth of its slice first, so that brief ones are not sent to the back.
      due =
          Math.min(due, Math.max(watch.sliceSeen + slice / 100, watch.lastEarlyRequest + earlyGap));
      if (due <= now) {
        watch.lastEarlyRequest = now;
      } else if (!givesWay && watch.lastEarlyRequest < now - slice * 10) {
        // No slice has had to end early lately, so the P will probably fire the timer by itself.
        due = Math.max(due, now + earlyGap);
      }
    }
    if (due > now) {
      pace.roundBy(due);
      return;
    }
    if (ran >= slice) {
      telemetry.observer.sliceExpired(p, m, ran);
    }
    if (givesWay) {
      longRunners.askedToGiveWay(p, now);
    }
    watch.askedAt = now;
    watch.roundsUnanswered = 0;
    watch.pressing =
        givesWay || (g != null && g.ranWholeSlice && !p.share.owed && p.timers.wakeTime() <= now);
    p.preempt = true;
    askedThreads |= 1L << m.thread.id();
    pace.roundBy(now + MIN_DELAY);
  }

  /** A P with nothing to run gets one slice to take what is waiting here. */
  private boolean isHelpComing(Watch watch, long now) {
    if (watch.wantedSince == 0) {
      watch.wantedSince = now;
    }
    return now - watch.wantedSince < slice
        && dispatcher.idlePCount() + dispatcher.spinningCount() > 0
        && !dispatcher.isStopping();
  }

  private void awaitAnswer(P p, M m, long now, boolean sliceUsed) {
    Watch watch = p.watch;
    long grace = (Math.min(slice, MAX_DELAY) / 2) >> watch.impatience;
    long waited = now - watch.askedAt;
    // The OS will put the M that gets the P ahead of this one, which has used more.
    boolean early = watch.pressing && config.async() && !isCrowded();
    if (early) {
      grace = Math.min(grace, earlyGap / 2);
    }
    askedThreads |= 1L << m.thread.id();
    boolean checksComing = waited >= Overrun.PATIENCE && platform.wakeChecks(isCrowded());
    if (++watch.roundsUnanswered < ROUNDS_TO_ANSWER
        || waited < grace
        || !(sliceUsed || early)
        || awaitsClasses(watch.askedAt, now)
        || (checksComing && isCrowded() && waited < CROWD_GRACE && !dispatcher.isStopping())) {
      pace.roundBy(now + Math.max(MIN_DELAY, Math.min(waited, grace)));
    } else if (!config.async()) {
      if (hasStalled(watch, m, now) && retake(p, m, now, true)) {
        telemetry.count(null, Counter.HANDOFFS, 1);
      }
    } else if (retake(p, m, now, false)) {
      telemetry.count(null, Counter.ASYNC_PREEMPTIONS, 1);
      watch.impatience = Math.min(watch.impatience + (sliceUsed ? 1 : 0), MAX_IMPATIENCE);
      pace.roundBy(now + (slice >> watch.impatience));
    }
  }

  /**
   * Whether an M that has been stuck since the given time should keep its P. When many Gs run the
   * same cold code, each blocks its M on the class that one of them is loading, and a new M would
   * only feed in the next.
   */
  private boolean awaitsClasses(long stuckSince, long now) {
    return classesLoaded != 0
        && now - classLoadSeen < CROWD_GRACE
        && now - stuckSince < CROWD_GRACE
        && isCrowded()
        && !global.hasUrgent()
        && !dispatcher.isStopping();
  }

  private boolean isCrowded() {
    return adrift.count.get() - adrift.detached.get() >= FEW_ADRIFT_PER_P * ps.count();
  }

  /**
   * Tells a thread that waits where no hook exists, as for another's class initializer, from one
   * that is busy.
   */
  private static boolean hasStalled(Watch watch, M m, long now) {
    long cpu = m.thread.cpuNanos();
    watch.roundsStalled = cpu >= 0 && cpu == watch.cpu ? watch.roundsStalled + 1 : 0;
    watch.cpu = cpu;
    if (watch.roundsStalled == 0) {
      watch.cpuSeen = now;
    }
    return watch.roundsStalled >= ROUNDS_TO_STALL && now - watch.cpuSeen >= TIME_TO_STALL;
  }

  /** Whether something is waiting that only this P's release would serve. */
  private boolean isWanted(P p, long now) {
    return !p.stealView.isEmpty()
        || ps.hasSharedWork()
        || p.timers.wakeTime() <= now
        || dispatcher.isStopping()
        || (dispatcher.isStarving() && ps.earliestTimer() <= now);
  }

  private boolean retake(P seen, M m, long now, boolean inSyscall) {
    if (!m.revoke(seen)) {
      return false;
    }
    // A loan names an id, which two resizes since the P was seen would have given to another.
    P p = ps.all()[seen.id];
    adrift.count.incrementAndGet();
    if (!inSyscall || pulseGap > MAX_DELAY) {
      pulseGap = inSyscall ? MAX_DELAY : MILLISECOND;
      nextPulse = now + pulseGap;
    }
    p.watch.askedAt = 0;
    p.watch.syscall = -1;
    p.watch.sliceSeen = now;
    p.disown();
    telemetry.observer.handedOff(p, m, inSyscall);
    dispatcher.handoff(p);
    return true;
  }

  /**
   * Arms the checks for an instant, so that a G adrift finds out. They are not left armed, because
   * that G may be blocked for good while every other one pays for the slow path.
   */
  void pulse(long now) {
    if (adrift.count.get() <= 0) {
      return;
    }
    if (now >= nextPulse) {
      pulseGap = Math.min(pulseGap * 2, MAX_PULSE_GAP);
      nextPulse = now + pulseGap;
      // A system call may have called back into Java, which is harmless while a P idles for it.
      boolean overruns = ms.anyOverruns();
      if (overruns) {
        platform.wakeChecks(isCrowded());
      }
      if (adrift.count.get() > dispatcher.idlePCount() || overruns) {
        askedThreads = ALL_THREADS;
        pace.roundBy(now + MIN_DELAY);
      }
    }
    pace.roundBy(nextPulse);
  }
}
