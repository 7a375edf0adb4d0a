package gmp.runtime;

/**
 * Finds Ms that sleep in the kernel while they have a P, and so leave a CPU idle. A page fault
 * meets no hook, and a system call may well be computing, so only the OS can tell. It runs on
 * sysmon's thread.
 */
record Stalls(Config config, Clock clock, MPool ms) {

  /** How long a G that keeps stalling is detached. It then has to stall once more. */
  private static final int DETACHED_SLICES = 10;

  /** An answer that took longer has met a safepoint, at which every thread sleeps. */
  private static final long FRESH_NANOS = Sysmon.MILLISECOND / 2;

  /** Sysmon's last reading of the CPU clock of one P's M. */
  static final class Reading {
    private int m = -1;
    private long cpu;
    private long time;

    /** Whether that M had used less than half of the time since the reading before. */
    private boolean lagging;

    private boolean known;
  }

  /**
   * Reads the M's CPU clock, which is cheap, and returns how much of {@code elapsed} it has used.
   */
  long measure(P p, M m, long now, long elapsed) {
    Reading last = p.watch.reading;
    long cpu = m.thread.cpuNanos();
    last.known = cpu >= 0;
    boolean comparable = last.known && last.m == m.id;
    long used = comparable ? Math.min(cpu - last.cpu, elapsed) : elapsed;
    last.lagging = comparable && 2 * (cpu - last.cpu) < now - last.time;
    last.m = m.id;
    last.cpu = cpu;
    last.time = now;
    return used;
  }

  boolean hasCpuClock(P p) {
    return p.watch.reading.known;
  }

  /** Whether the M that was just measured is asleep, rather than busy or waiting for a CPU. */
  boolean isAsleep(P p, M m, boolean ifUnknown) {
    if (!p.watch.reading.lagging) {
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
  long note(Fiber fiber, long now) {
    long period = DETACHED_SLICES * Math.min(config.sliceNanos(), Sysmon.MAX_DELAY);
    boolean habitual = now < fiber.suspectUntil && !ms.isScarce();
    fiber.suspectUntil = now + (habitual ? 2 : 1) * period;
    return habitual ? now + period : 0;
  }
}
