package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import gmp.testing.Fork;
import gmp.testing.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the races under jcstress. Lincheck takes memory to be sequentially consistent, so only this
 * suite can notice a missing barrier.
 */
class StressTest {
  /** A mutant's fault needs two CPUs to meet within nanoseconds, so it may take several runs. */
  private static final int MOST_HUNTS = 10;

  @TempDir Path folder;

  @Test
  void everyRaceHolds() {
    Outcome outcome = jcstress(Mutant.unchanged(), ".*Race", 500).assertSuccess();
    for (Class<?> race : ModelCheck.RACES.keySet()) {
      assertTrue(outcome.out().contains("[OK] " + race.getName()), outcome::toString);
    }
  }

  static List<Arguments> mutants() {
    return List.of(
        arguments(RingRace.class, Mutants.STEAL_WITHOUT_CAS),
        arguments(RunnextRace.class, Mutants.RUNNEXT_WITHOUT_SWAP),
        arguments(SpinningRace.class, Mutants.SPINNER_WITHOUT_RECHECK),
        arguments(PermitRace.class, Mutants.WAIT_WITHOUT_FENCE),
        arguments(RetakeRace.class, Mutants.LOAN_WITHOUT_SWAP),
        arguments(TimerRace.class, Mutants.STOP_WITHOUT_RECHECK),
        arguments(DescriptorRace.class, Mutants.ENLIST_WITHOUT_SWAP));
  }

  @ParameterizedTest(name = "{0} when {1}")
  @MethodSource("mutants")
  void fails(Class<?> race, Mutant mutant) throws IOException {
    List<Path> classPath = mutant.compile(folder);
    Outcome outcome = jcstress(classPath, race.getName(), 200);
    for (int hunt = 1; hunt < MOST_HUNTS && outcome.status() == 0; hunt++) {
      outcome = jcstress(classPath, race.getName(), 600);
    }
    assertTrue(outcome.status() != 0 && outcome.out().contains(Race.FAULT), outcome::toString);
  }

  /**
   * On the agent's JDK, and in one configuration only: jcstress's own matrix of them takes hours.
   */
  private Outcome jcstress(List<Path> classPath, String tests, int millis) {
    return Fork.java()
        .classPath(classPath.toArray(Path[]::new))
        .timeout(Duration.ofMinutes(10))
        .directory(folder)
        .args("org.openjdk.jcstress.Main", "-t", tests, "-v", "-c", "2", "-af", "NONE")
        .args("-f", "1", "-fsm", "1", "-sc", "false", "-pth", "false", "-iters", "3")
        .args("-time", "" + millis, "-jvmArgs", "-XX:+UseSerialGC")
        .run();
  }
}
