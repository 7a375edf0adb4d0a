package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The whole scheduler on a fake clock. The verification profile runs many more seeds. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SimulationTest {
  static LongStream seeds() {
    return Simulation.seeds(40);
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void everyGRunsOnceForEachReadyingAndAllFinish(long seed) {
    Simulation.run(seed);
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void noGIsLostWhileGroupsChange(long seed) {
    Simulation.runInGroups(seed);
  }

  @Test
  void aSeedReplaysItsInterleaving() {
    assertEquals(Simulation.run(3), Simulation.run(3));
    assertNotEquals(Simulation.run(3), Simulation.run(7));
  }

  /** Go's measure: a pair whose turns are long must not get twenty times the other's share. */
  @Test
  void pingPongHog() {
    SimulatedPlatform platform = new SimulatedPlatform(1);
    try (Rig rig = new Rig(platform, new Config(1, 10 * Rig.MS, false, 10))) {
      long longTurn = Rig.MS;
      long shortTurn = Rig.MS / 50;
      PingPong heavy = new PingPong(rig, g -> platform.pause(longTurn), () -> false);
      PingPong light = new PingPong(rig, g -> platform.pause(shortTurn), () -> false);
      platform.pause(200 * Rig.MS);
      double ratio = (double) (heavy.turns.get() * longTurn) / (light.turns.get() * shortTurn);
      assertTrue(ratio > 1.0 / 20 && ratio < 20, "heavy work / light work = " + ratio);
    }
  }
}
