package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import gmp.testing.Fork;
import gmp.testing.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Lincheck finds no fault in any race, and finds one in each as soon as its guard is gone. */
class ModelCheckTest {
  static List<Arguments> races() {
    return List.of(
        arguments(RingRace.class, Mutants.STEAL_WITHOUT_CAS),
        arguments(RunnextRace.class, Mutants.RUNNEXT_WITHOUT_SWAP),
        arguments(EmptinessRace.class, Mutants.EMPTY_WITHOUT_RECHECK),
        arguments(SpinningRace.class, Mutants.SPINNER_WITHOUT_RECHECK),
        arguments(NeedSpinningRace.class, Mutants.NO_NEED_SPINNING),
        arguments(PermitRace.class, Mutants.PARK_IGNORES_PERMIT),
        arguments(DetachedRace.class, Mutants.DETACHED_IGNORES_PERMIT),
        arguments(SignalRace.class, Mutants.WAKE_WITHOUT_RECHECK),
        arguments(LateClaimRace.class, Mutants.PARKER_KEEPS_G),
        arguments(RetakeRace.class, Mutants.LOAN_WITHOUT_SWAP),
        arguments(LentRunnextRace.class, Mutants.OFFER_WITHOUT_RECHECK),
        arguments(TimerRace.class, Mutants.STOP_WITHOUT_RECHECK),
        arguments(SleeperRace.class, Mutants.SLEEPER_NOT_BROKEN),
        arguments(DescriptorRace.class, Mutants.ENLIST_WITHOUT_SWAP));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("races")
  void holds(Class<?> race) throws NoSuchMethodException {
    ModelCheck.check(race);
  }

  @ParameterizedTest(name = "{0} when {1}")
  @MethodSource("races")
  void fails(Class<?> race, Mutant mutant, @TempDir Path folder) throws IOException {
    Outcome outcome =
        Fork.program(Path.of(System.getProperty("java.home"), "bin", "java"))
            .classPath(mutant.compile(folder).toArray(Path[]::new))
            .timeout(Duration.ofMinutes(10))
            .jvm("-XX:TieredStopAtLevel=1")
            .args(ModelCheck.class.getName(), race.getName())
            .run();
    assertTrue(outcome.status() != 0 && outcome.err().contains(Race.FAULT), outcome::toString);
  }
}
