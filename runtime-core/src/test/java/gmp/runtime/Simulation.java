package gmp.runtime;

import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;

/** One run of the real scheduler on a simulated machine. The seed decides everything. */
final class Simulation {
  /** The system property that names a seed to replay. */
  static final String SEED = "gmp.seed";

  private Simulation() {}

  /** Most seeds are small, because a lost wake-up shows only when nothing else is going on. */
  static int procs(long seed) {
    return seed % 100 == 0 ? 256 : seed % 20 == 0 ? 8 << (seed / 20 % 5) : 1 + (int) (seed % 4);
  }

  /** Runs the seed's program, and returns a hash of the whole interleaving. */
  static long run(long seed) {
    return run(seed, new SimulatedPlatform(seed));
  }

  static long run(long seed, SimulatedPlatform platform) {
    return run(seed, platform, false);
  }

  /** As {@link #run(long)}, with groups that keep changing. */
  static long runInGroups(long seed) {
    return run(seed, new SimulatedPlatform(seed), true);
  }

  private static long run(long seed, SimulatedPlatform platform, boolean inGroups) {
    Random random = platform.random;
    int procs = procs(seed);
    boolean limited = random.nextInt(8) == 0;
    boolean refusing = random.nextInt(8) == 0;
    Config config =
        new Config(
            procs,
            (random.nextBoolean() ? 1 : 10) * Rig.MS,
            random.nextInt(4) > 0,
            limited ? 1 + random.nextInt(procs + 2) : 10_000);
    int gs = procs > 4 ? 3 * procs : 2 + random.nextInt(random.nextInt(20) == 0 ? 400 : 12);
    platform.stallOdds = List.of(0, 0, 200, 2_000).get(random.nextInt(4));
    platform.idleThreadNanos = random.nextBoolean() ? Scheduler.NEVER : platform.anyTime(12, 23);
    platform.cpus = procs + random.nextInt(4) / 3;
    platform.hasCpuClocks = random.nextInt(4) > 0;
    try (Rig rig = new Rig(platform, config)) {
      if (refusing) {
        platform.startActor("os", () -> refuseThreadsForAWhile(platform));
      }
      if (inGroups) {
        platform.parksStopCpuClocks = true;
        platform.startActor("operator", new GroupChurn(rig, platform)::run);
      }
      new RandomProgram(rig, platform, gs, limited).run();
      return platform.history;
    } catch (AssertionError failure) {
      String replay = "seed " + seed + " failed; replay it with -D" + SEED + "=" + seed;
      throw new AssertionError(replay + "\n" + config + "\n" + failure.getMessage(), failure);
    }
  }

  private static void refuseThreadsForAWhile(SimulatedPlatform platform) {
    platform.pause(platform.anyTime(10, 23));
    platform.refuseThreads = true;
    platform.pause(platform.anyTime(20, 28));
    platform.refuseThreads = false;
  }

  /** The seed to replay if one is given, and otherwise 1 to {@code count}. */
  static LongStream seeds(int count) {
    Long chosen = Long.getLong(SEED);
    return chosen != null ? LongStream.of(chosen) : LongStream.rangeClosed(1, count);
  }
}
