package gmp.runtime;

import static gmp.runtime.Rig.MS;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The ways of jumping the queues, alone or together, never shut a G out. On a fake clock. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StarvationTest {
  private static final long SLICE = 10 * MS;

  static LongStream seeds() {
    return Simulation.seeds(20);
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void besideRandomHabits(long seed) {
    EndlessProgram.run(seed);
  }

  /** This seed has long runners that do nothing but compute and yield. */
  @Test
  void besideLongRunnersThatYield() {
    EndlessProgram.run(181);
  }

  /** Each one's timer is due, and has asked for the P, by the time that the other goes to sleep. */
  @Test
  void besideTwoGsThatComputeWithoutChecksBetweenSleeps() {
    assertAYielderGoesOn(
        10,
        rig -> {
          for (int i = 0; i < 2; i++) {
            rig.go(
                g -> {
                  while (true) {
                    rig.platform.pause(4 * MS);
                    g.sleep(MS);
                  }
                });
          }
        });
  }

  /** The long runner is owed half of the P, and the pinned G is urgent for the other half. */
  @Test
  void besideALongRunnerAndAPinnedG() {
    assertAYielderGoesOn(
        10,
        rig -> {
          for (boolean pinned : new boolean[] {true, false}) {
            rig.pinned = pinned;
            rig.go(g -> g.busyUntil(() -> false));
          }
        });
  }

  /** Each call loses the P, which then waits for the very M that is in the call. */
  @Test
  void besideSystemCallsOnTheOnlyThread() {
    assertAYielderGoesOn(1, rig -> repeat(rig, g -> g.syscall(() -> rig.platform.pause(4 * MS))));
  }

  /** No hook ends this kind of wait, so the G keeps its M until it meets an armed check. */
  @Test
  void besideWaitsInTheJvmOnTheOnlyThread() {
    assertAYielderGoesOn(
        1, rig -> repeat(rig, g -> g.blockInJvm(() -> rig.platform.pause(4 * MS))));
  }

  private static void repeat(Rig rig, Consumer<TestFiber> step) {
    rig.go(
        g -> {
          while (true) {
            step.accept(g);
            g.check();
          }
        });
  }

  private static void assertAYielderGoesOn(int maxThreads, Consumer<Rig> startOthers) {
    try (Rig rig = new Rig(new SimulatedPlatform(1), new Config(1, SLICE, true, maxThreads))) {
      AtomicInteger turns = new AtomicInteger();
      rig.go(
          g -> {
            while (true) {
              rig.platform.pause(MS / 10);
              turns.incrementAndGet();
              g.giveWay(SwitchReason.YIELD);
            }
          });
      startOthers.accept(rig);
      for (int period = 0; period < 10; period++) {
        int before = turns.get();
        rig.platform.pause(6 * SLICE);
        assertTrue(turns.get() > before, "no turn in period " + period);
      }
    }
  }
}
