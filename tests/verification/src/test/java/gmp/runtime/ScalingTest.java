package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Locale;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Gives each P the same amount of work, from 2 Ps to 256, and prints how often the scheduler steals
 * and takes the global queue's lock. The figures are simulated: there, a lock costs no time.
 */
class ScalingTest {
  private static final int GS_PER_P = 8;
  private static final int ROUNDS = 4;

  @Test
  @Timeout(value = 10, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void mostRunsNeedNoGlobalLock() {
    System.out.println("Simulation, not a measurement");
    System.out.println("| Ps | G runs | Steals per 1,000 runs | Global locks per 1,000 runs |");
    for (int procs = 2; procs <= 256; procs *= 2) {
      SimulatedPlatform platform = new SimulatedPlatform(1);
      try (Rig rig = new Rig(platform, new Config(procs, 10 * Rig.MS, true, 10_000))) {
        fork(rig, platform, procs * GS_PER_P);
        rig.joinAll();
        long runs = rig.ledger.runs.get();
        long steals = rig.count(Counter.STEALS);
        long locks = rig.scheduler.global.lockUses;
        System.out.printf(
            Locale.ROOT,
            "| %d | %,d | %.1f | %.1f |%n",
            procs,
            runs,
            1000.0 * steals / runs,
            1000.0 * locks / runs);
        assertTrue(steals > 0, "nothing was stolen");
        assertTrue(locks < runs / 2, locks + " uses of the lock in " + runs + " runs");
      }
    }
  }

  /** A binary tree of {@code count} Gs, each of which computes and sleeps by turns. */
  private static void fork(Rig rig, SimulatedPlatform platform, int count) {
    if (count == 0) {
      return;
    }
    rig.go(
        g -> {
          fork(rig, platform, count / 2);
          fork(rig, platform, (count - 1) / 2);
          for (int round = 0; round < ROUNDS; round++) {
            platform.pause(platform.anyTime(14, 17));
            g.check();
            g.sleep(platform.anyTime(16, 20));
          }
        });
  }
}
