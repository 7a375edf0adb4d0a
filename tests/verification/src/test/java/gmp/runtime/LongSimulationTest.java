package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Many seeds of {@link Simulation}, on the classes as built and on finely interleaved ones. */
@Timeout(value = 30, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LongSimulationTest {
  private static final int SEEDS = Integer.getInteger("gmp.seeds", 400);

  @Test
  void switchingAtPlatformCalls() {
    Simulation.seeds(SEEDS).forEach(Simulation::run);
  }

  @Test
  void whileGroupsChange() {
    Simulation.seeds(SEEDS / 2).forEach(Simulation::runInGroups);
  }

  @Test
  void nothingStarves() {
    Simulation.seeds(SEEDS / 2).forEach(EndlessProgram::run);
  }

  @Test
  void switchingAtEverySharedAccess() throws IOException, ReflectiveOperationException {
    interleave(Mutant.unchanged(), SEEDS);
  }

  static List<Mutant> mutants() {
    return List.of(Mutants.PARK_IGNORES_PERMIT, Mutants.SLEEPER_NOT_BROKEN);
  }

  @ParameterizedTest(name = "when {0}")
  @MethodSource("mutants")
  void fails(Mutant mutant, @TempDir Path folder) throws IOException {
    List<Path> classPath = mutant.compile(folder);
    String message =
        assertThrows(AssertionError.class, () -> interleave(classPath, 5_000)).getMessage();
    assertTrue(message.contains("replay it with -D" + Simulation.SEED), message);
  }

  /** Hundreds of Ps take too long at this grain, so only a seed chosen by hand has them. */
  private static void interleave(List<Path> classPath, int count)
      throws IOException, ReflectiveOperationException {
    long[] seeds = Simulation.seeds(count).toArray();
    try (InterleavingLoader loader = new InterleavingLoader(classPath)) {
      for (long seed : seeds) {
        if (seeds.length == 1 || Simulation.procs(seed) <= 16) {
          loader.simulate(seed);
        }
      }
    }
  }
}
