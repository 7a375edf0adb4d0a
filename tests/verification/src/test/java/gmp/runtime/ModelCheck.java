package gmp.runtime;

import java.util.Map;
import java.util.function.Supplier;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Validate;
import org.jetbrains.lincheck.datastructures.verifier.EpsilonVerifier;
import org.openjdk.jcstress.infra.results.L_Result;

/** Explores the interleavings of one {@link Race} with Lincheck. */
public class ModelCheck {
  private static final int INTERLEAVINGS = 1_000;

  /** Constructors rather than classes: Lincheck instruments only what it sees being called. */
  static final Map<Class<?>, Supplier<Race>> RACES =
      Map.ofEntries(
          Map.entry(RingRace.class, () -> new RingRace()),
          Map.entry(RunnextRace.class, () -> new RunnextRace()),
          Map.entry(EmptinessRace.class, () -> new EmptinessRace()),
          Map.entry(SpinningRace.class, () -> new SpinningRace()),
          Map.entry(NeedSpinningRace.class, () -> new NeedSpinningRace()),
          Map.entry(PermitRace.class, () -> new PermitRace()),
          Map.entry(DetachedRace.class, () -> new DetachedRace()),
          Map.entry(SignalRace.class, () -> new SignalRace()),
          Map.entry(LateClaimRace.class, () -> new LateClaimRace()),
          Map.entry(RetakeRace.class, () -> new RetakeRace()),
          Map.entry(LentRunnextRace.class, () -> new LentRunnextRace()),
          Map.entry(TimerRace.class, () -> new TimerRace()),
          Map.entry(SleeperRace.class, () -> new SleeperRace()),
          Map.entry(DescriptorRace.class, () -> new DescriptorRace()));

  /** Lincheck makes an instance for each interleaving, and can pass it nothing. */
  private static volatile Supplier<Race> maker;

  final Race race = maker.get();
  final boolean[] completed = {false, false, true};

  /** Checks the race whose class is named. */
  public static void main(String[] args) throws ReflectiveOperationException {
    check(Class.forName(args[0]));
  }

  /** A race judges its own outcome, so no sequential specification is consulted. */
  static void check(Class<?> race) throws NoSuchMethodException {
    boolean three = race.getMethod("third").getDeclaringClass() == race;
    maker = RACES.get(race);
    new ModelCheckingOptions()
        .iterations(1)
        .invocationsPerIteration(INTERLEAVINGS)
        .threads(three ? 3 : 2)
        .actorsPerThread(1)
        .actorsBefore(0)
        .actorsAfter(0)
        .minimizeFailedScenario(false)
        .verifier(EpsilonVerifier.class)
        .check(three ? WithThird.class : ModelCheck.class);
  }

  @Operation(runOnce = true)
  public void first() {
    race.first();
    completed[0] = true;
  }

  @Operation(runOnce = true)
  public void second() {
    race.second();
    completed[1] = true;
  }

  @Validate
  public void judge() {
    if (!(completed[0] && completed[1] && completed[2])) {
      throw new AssertionError(Race.FAULT + "a side threw");
    }
    L_Result result = new L_Result();
    race.judge(result);
    if (!((String) result.r1).startsWith("ok ")) {
      throw new AssertionError(result.r1);
    }
  }

  /** For a race of three sides; an idle third thread would only dilute the search. */
  public static final class WithThird extends ModelCheck {
    public WithThird() {
      completed[2] = false;
    }

    @Operation(runOnce = true)
    public void third() {
      race.third();
      completed[2] = true;
    }
  }
}
