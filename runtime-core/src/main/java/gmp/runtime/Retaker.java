package gmp.runtime;

import static gmp.runtime.Sysmon.MAX_DELAY;
import static gmp.runtime.Sysmon.MILLISECOND;
import static gmp.runtime.Sysmon.MIN_DELAY;

/**
 * Takes Ps from their Ms, for {@link Slices} and {@link Stalls}, and calls their Gs back. It runs
 * on sysmon's thread; only the count of Gs adrift is shared.
 */
final class Retaker {
  static final long ALL_THREADS = -1;

  /** How much longer a stuck M keeps its P while it probably waits for a class or a check. */
  static final long CROWD_GRACE = 250 * MILLISECOND;

  /** Ms adrift, for each P, from which that applies, and no P is taken before its slice ends. */
  private static final int FEW_ADRIFT_PER_P = 4;

  private static final long MAX_PULSE_GAP = 1000 * MILLISECOND;

  private final Platform platform;
  private final Telemetry telemetry;
  private final Processors ps;
  private final GlobalRunQueue global;
  private final SysmonPace pace;
  private final Adrift adrift;
  private final Dispatcher dispatcher;
  private final MPool ms;

  /** The threads whose checks this round wants armed, as {@link Platform#armChecks} takes them. */
  long askedThreads;

  private long nextPulse;
  private long pulseGap = MILLISECOND;
  private int classesLoaded;
  private long classLoadSeen;

  Retaker(
      Platform platform,
      Telemetry telemetry,
      Processors ps,
      GlobalRunQueue global,
      SysmonPace pace,
      Adrift adrift,
      Dispatcher dispatcher,
      MPool ms) {
    this.platform = platform;
    this.telemetry = telemetry;
    this.ps = ps;
    this.global = global;
    this.pace = pace;
    this.adrift = adrift;
    this.dispatcher = dispatcher;
    this.ms = ms;
  }

  void beginRound(long now) {
    askedThreads = 0;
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

  /**
   * Whether an M that has been stuck since the given time should keep its P. When many Gs run the
   * same cold code, each blocks its M on the class that one of them is loading, and a new M would
   * only feed in the next.
   */
  boolean awaitsClasses(long stuckSince, long now) {
    return classesLoaded != 0
        && now - classLoadSeen < CROWD_GRACE
        && now - stuckSince < CROWD_GRACE
        && isCrowded()
        && !global.hasUrgent()
        && !dispatcher.isStopping();
  }

  boolean isCrowded() {
    return adrift.count.get() - adrift.detached.get() >= FEW_ADRIFT_PER_P * ps.count();
  }

  /** Whether something is waiting that only this P's release would serve. */
  boolean isWanted(P p, long now) {
    return isWantedOutsideGroups(p, now) || ps.groups.hasWork();
  }

  /** As {@link #isWanted}, leaving out the groups' queues. */
  boolean isWantedOutsideGroups(P p, long now) {
    return !p.stealView.isEmpty()
        || ps.hasOrdinaryWork()
        || p.timers.wakeTime() <= now
        || dispatcher.isStopping()
        || (dispatcher.isStarving() && ps.earliestTimer() <= now);
  }

  boolean retake(P seen, M m, long now, boolean inSyscall) {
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
    // Counted first, so that a G which runs because of this finds it in the counters.
    telemetry.count(null, inSyscall ? Counter.HANDOFFS : Counter.ASYNC_PREEMPTIONS, 1);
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
