package gmp.runtime;

import static gmp.runtime.Sysmon.MAX_DELAY;
import static gmp.runtime.Sysmon.MILLISECOND;
import static gmp.runtime.Sysmon.MIN_DELAY;

/**
 * Takes Ps from Ms that block, and so leave a CPU idle. A page fault meets no hook, and a system
 * call may well be computing, so the OS is asked too. It runs on sysmon's thread.
 */
final class Stalls {
  /** How long a system call may keep a P that nobody wants. */
  private static final long SYSCALL_GRACE = 10 * MILLISECOND;

  /**
   * So many rounds and so long without CPU time mean a wait, rather than a pause or a busy machine.
   */
  private static final int ROUNDS_TO_STALL = 10;

  private static final long TIME_TO_STALL = 100 * MILLISECOND;

  /** How long an M may wait inside the JVM before it loses its P. Most such waits are brief. */
  private static final long BLOCKED_GRACE = MILLISECOND / 2;

  /** How long a G that keeps stalling is detached. It then has to stall once more. */
  private static final int DETACHED_SLICES = 10;

  /** An answer that took longer has met a safepoint, at which every thread sleeps. */
  private static final long FRESH_NANOS = MILLISECOND / 2;

  private final Config config;
  private final Clock clock;

  private final SysmonPace pace;
  private final Adrift adrift;
  private final Dispatcher dispatcher;
  private final MPool ms;
  private final Retaker retaker;

  /** Whether this round, and whether the next, comes early for a second look at a system call. */
  private boolean secondLook;

  private boolean lookedTwice;

  Stalls(
      Config config,
      Clock clock,
      SysmonPace pace,
      Adrift adrift,
      Dispatcher dispatcher,
      MPool ms,
      Retaker retaker) {
    this.config = config;
    this.clock = clock;

    this.pace = pace;
    this.adrift = adrift;
    this.dispatcher = dispatcher;
    this.ms = ms;
    this.retaker = retaker;
  }

  void beginRound() {
    secondLook = lookedTwice;
    lookedTwice = false;
  }

  /**
   * Reads the M's CPU clock, which is cheap, and returns how much of {@code elapsed} it has used.
   */
  long measure(P p, M m, long now, long elapsed) {
    Watch watch = p.watch;
    long cpu = m.thread.cpuNanos();
    boolean comparable = cpu >= 0 && watch.clockedM == m.id;
    long used = comparable ? Math.min(cpu - watch.clockedCpu, elapsed) : elapsed;
    watch.lagging = comparable && 2 * (cpu - watch.clockedCpu) < now - watch.clockedAt;
    watch.clockedM = m.id;
    watch.clockedCpu = cpu;
    watch.clockedAt = now;
    return used;
  }

  /** Takes the P if its M, which has just been measured, has blocked. Says whether it did. */
  boolean relieve(P p, M m, long now, boolean inSyscall) {
    if (m.hasLoan() && (inSyscall || m.thread.isBlocked())) {
      return retakeFromSyscall(p, m, now, inSyscall);
    }
    p.watch.syscall = -1;
    return config.async() && m.hasLoan() && retakeFromStall(p, m, now);
  }

  private boolean retakeFromSyscall(P p, M m, long now, boolean inSyscall) {
    Watch watch = p.watch;
    long call = m.syscalls + ((long) m.id << 40) + ((long) p.switches() << 20);
    boolean wanted =
        retaker.isWanted(p, now) || dispatcher.spinningCount() + dispatcher.idlePCount() == 0;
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
    if (!inSyscall && retaker.awaitsClasses(watch.syscallSeen, now)) {
      return false;
    }
    boolean overdue = now - watch.syscallSeen >= SYSCALL_GRACE;
    if (!(wanted || overdue) || now - watch.syscallSeen < MIN_DELAY) {
      return false;
    }
    boolean judged = inSyscall && wanted && config.async();
    boolean measured = judged && watch.clockedCpu >= 0;
    boolean asleep = measured ? isAsleep(p, m, true) : judged;
    if (measured && !asleep && !overdue) {
      // Another M would find no free CPU. But the call may yet block.
      pace.roundBy(now + 3 * (now - watch.syscallSeen));
      return false;
    }
    if (!(asleep ? retakeFromSleeper(p, m, now) : retaker.retake(p, m, now, true))) {
      return false;
    }
    if (wanted) {
      pace.quicken(now);
    }
    return true;
  }

  /** Takes the P from an M that sleeps where no hook exists, as at a page fault. */
  private boolean retakeFromStall(P p, M m, long now) {
    if (!retaker.isWanted(p, now)
        || retaker.awaitsClasses(p.watch.sliceSeen, now)
        || !isAsleep(p, m, false)
        || !retakeFromSleeper(p, m, now)) {
      return false;
    }
    pace.quicken(now);
    return true;
  }

  private boolean retakeFromSleeper(P p, M m, long now) {
    Fiber fiber = m.runningFiber();
    long until = fiber == null ? 0 : note(fiber, now);
    m.detachedUntil = until;
    boolean retaken = retaker.retake(p, m, now, true);
    if (!retaken) {
      m.detachedUntil = 0;
    } else if (until != 0) {
      adrift.detached.incrementAndGet();
    }
    return retaken;
  }

  /** Whether the M is asleep, rather than busy or waiting for a CPU. */
  private boolean isAsleep(P p, M m, boolean ifUnknown) {
    if (!p.watch.lagging) {
      return false;
    }
    int turn = p.switches();
    long asked = clock.now();
    return m.thread.sleepsInKernel(ifUnknown)
        && p.switches() == turn
        && clock.now() - asked < FRESH_NANOS;
  }

  /**
   * Notes that the fiber has stalled its P, and returns until when it is to be detached, or zero.
   * Sysmon takes a P from one M at a time, and so could keep only a few short calls under way.
   */
  private long note(Fiber fiber, long now) {
    long period = DETACHED_SLICES * Math.min(clock.slice, MAX_DELAY);
    boolean habitual = now < fiber.suspectUntil && !ms.isScarce();
    fiber.suspectUntil = now + (habitual ? 2 : 1) * period;
    return habitual ? now + period : 0;
  }

  /**
   * Tells a thread that waits where no hook exists, as for another's class initializer, from one
   * that is busy.
   */
  static boolean hasStalled(Watch watch, M m, long now) {
    long cpu = m.thread.cpuNanos();
    watch.roundsStalled = cpu >= 0 && cpu == watch.cpu ? watch.roundsStalled + 1 : 0;
    watch.cpu = cpu;
    if (watch.roundsStalled == 0) {
      watch.cpuSeen = now;
    }
    return watch.roundsStalled >= ROUNDS_TO_STALL && now - watch.cpuSeen >= TIME_TO_STALL;
  }
}
