package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A thief behind a G that starts brief Gs. The clock is fake, so the counts are the policy's own.
 */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SAME_THREAD)
class TheftGapTest {
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void briefGsAreStolenInBatches(long seed) {
    SimulatedPlatform platform = new SimulatedPlatform(seed);
    try (Rig rig = new Rig(platform, new Config(2, Rig.HOUR, false, 100))) {
      long[] took = new long[1];
      rig.join(
          rig.go(
              parent -> {
                long began = platform.nanoTime();
                for (int i = 0; i < 500; i++) {
                  rig.go(child -> {});
                  platform.pause(3_000);
                }
                took[0] = platform.nanoTime() - began;
              }));
      rig.joinAll();
      long steals = rig.count(Counter.STEALS);
      long most = took[0] / Thief.THEFT_GAP + 5;
      assertTrue(
          steals > most / 4 && steals <= most, () -> steals + " thefts in " + took[0] + " ns");
    }
  }
}
