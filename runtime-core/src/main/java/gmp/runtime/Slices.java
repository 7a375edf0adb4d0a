package gmp.runtime;

import static gmp.runtime.Sysmon.MAX_DELAY;
import static gmp.runtime.Sysmon.MILLISECOND;
import static gmp.runtime.Sysmon.MIN_DELAY;

import org.jspecify.annotations.Nullable;

/** Sysmon's look at each running P: it ends time slices, by asking or else by taking the P. */
final class Slices {
  /** Rounds that a request must go unanswered, since a GC pause alone can use up the time. */
  private static final int ROUNDS_TO_ANSWER = 3;

  private static final int MAX_IMPATIENCE = 6;

  private final Config config;
  private final Platform platform;
  private final Telemetry telemetry;
  private final LongRunners longRunners;
  private final SysmonPace pace;
  private final Dispatcher dispatcher;
  private final Retaker retaker;
  private final Stalls stalls;
  private long slice;
  private long earlyGap;

  Slices(
      Config config,
      Platform platform,
      Telemetry telemetry,
      LongRunners longRunners,
      SysmonPace pace,
      Dispatcher dispatcher,
      Retaker retaker,
      Stalls stalls) {
    this.config = config;
    this.platform = platform;
    this.telemetry = telemetry;
    this.longRunners = longRunners;
    this.pace = pace;
    this.dispatcher = dispatcher;
    this.retaker = retaker;
    this.stalls = stalls;
    retune(config);
  }

  void retune(Config tuned) {
    slice = tuned.sliceNanos();
    earlyGap = tuned.earlyGapNanos();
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
    boolean retaken = stalls.relieve(p, m, now, inSyscall);
    if (retaken && g != null) {
      g.endLongRun();
    } else if (!retaken && !m.spinning) {
      endSliceIfDue(p, m, g, now);
    }
  }

  /**
   * Unlike Go, a slice ends only if something is waiting. It ends early for a due timer, and a long
   * runner's for any other G.
   */
  private void endSliceIfDue(P p, M m, @Nullable G g, long now) {
    Watch watch = p.watch;
    long allowed = slice >> watch.impatience;
    long ran = now - watch.sliceSeen;
    boolean evicted = watch.verdict.evicts;
    if (!evicted && !watch.verdict.wanted && !retaker.isWantedOutsideGroups(p, now)) {
      watch.wantedSince = 0;
      watch.askedAt = 0;
      return;
    }
    if (watch.askedAt != 0 && p.preempt) {
      awaitAnswer(p, m, g, now, ran >= allowed || dispatcher.isStopping());
      return;
    }
    watch.askedAt = 0;
    if (!evicted && isHelpComing(watch, now)) {
      if (!p.stealView.isEmpty() || p.timers.wakeTime() <= now) {
        dispatcher.wakeP();
      }
      pace.roundBy(now + MILLISECOND);
      return;
    }
    long due = dispatcher.isStopping() || evicted ? now : watch.sliceSeen + allowed;
    boolean givesWay = !watch.verdict.guest && longRunners.shouldGiveWay(p, g);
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
        evicted
            || givesWay
            || (g != null && g.ranWholeSlice && !p.share.owed && p.timers.wakeTime() <= now);
    p.preempt = true;
    retaker.askedThreads |= 1L << m.thread.id();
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

  private void awaitAnswer(P p, M m, @Nullable G g, long now, boolean sliceUsed) {
    Watch watch = p.watch;
    long grace = (Math.min(slice, MAX_DELAY) / 2) >> watch.impatience;
    long waited = now - watch.askedAt;
    // The OS will put the M that gets the P ahead of this one, which has used more.
    boolean early = watch.pressing && config.async() && !retaker.isCrowded();
    if (early) {
      grace = Math.min(grace, earlyGap / 2);
    }
    retaker.askedThreads |= 1L << m.thread.id();
    boolean checksComing =
        waited >= Overrun.PATIENCE
            && platform.wakeChecks(retaker.isCrowded() || watch.verdict.evicts);
    if (++watch.roundsUnanswered < ROUNDS_TO_ANSWER
        || waited < grace
        || !(sliceUsed || early)
        || retaker.awaitsClasses(watch.askedAt, now)
        || (checksComing
            && retaker.isCrowded()
            && waited < Retaker.CROWD_GRACE
            && !dispatcher.isStopping())) {
      pace.roundBy(now + Math.max(MIN_DELAY, Math.min(waited, grace)));
    } else if (!config.async()) {
      if (Stalls.hasStalled(watch, m, now)) {
        retaker.retake(p, m, now, true);
      }
    } else if (retaker.retake(p, m, now, g != null && g.state() == GState.SYSCALL)) {
      watch.impatience = Math.min(watch.impatience + (sliceUsed ? 1 : 0), MAX_IMPATIENCE);
      pace.roundBy(now + (slice >> watch.impatience));
    }
  }
}
