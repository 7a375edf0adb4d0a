package gmp.runtime;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;

/**
 * What the scheduler's classes call once {@link InterleavingLoader} has rewritten them: a point
 * before each access to shared memory, and monitors that a simulated thread can wait for.
 */
final class Interleaver {
  /** Inherited, so that the threads of a run that is unwinding cannot disturb the next. */
  private static final InheritableThreadLocal<Interleaver> CURRENT = new InheritableThreadLocal<>();

  private static final long LONGEST_BACKOFF = 100_000;

  private static final class Monitor {
    final Thread owner = Thread.currentThread();
    int depth;
  }

  private final SimulatedPlatform platform;
  private final Map<Object, Monitor> held = Collections.synchronizedMap(new IdentityHashMap<>());

  private Interleaver(SimulatedPlatform platform) {
    this.platform = platform;
  }

  static void simulate(long seed) {
    SimulatedPlatform platform = new SimulatedPlatform(seed);
    CURRENT.set(new Interleaver(platform));
    Simulation.run(seed, platform);
  }

  static void point() {
    CURRENT.get().platform.point();
  }

  static void lock(Object object) {
    Interleaver run = CURRENT.get();
    run.platform.point();
    for (long backoff = 50; ; backoff = Math.min(2 * backoff, LONGEST_BACKOFF)) {
      Monitor monitor = run.held.computeIfAbsent(object, free -> new Monitor());
      if (monitor.owner.equals(Thread.currentThread())) {
        monitor.depth++;
        return;
      }
      run.platform.pause(backoff);
    }
  }

  /** Must not throw, since javac's handler for a synchronized block covers its own unlock. */
  static void unlock(Object object) {
    CURRENT.get().held.computeIfPresent(object, (key, mine) -> --mine.depth == 0 ? null : mine);
  }
}
