package gmp.it.pools;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;

import gmp.testing.Checks;
import gmp.testing.Fork;
import gmp.testing.Outcome;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** {@code widen=GLOBS} on the JDK's {@code ThreadPoolExecutor}. */
class WidenIT {
  @TestFactory
  Stream<DynamicNode> poolsGrowWhileTheirWorkersWait() {
    return onBothEngines(GrowthChecks.class);
  }

  @TestFactory
  Stream<DynamicNode> aWidenedPoolKeepsItsContract() {
    return onBothEngines(ContractChecks.class);
  }

  private static Stream<DynamicNode> onBothEngines(Class<?> suite) {
    return Stream.of("auto", "threads")
        .map(
            engine ->
                dynamicContainer(
                    engine,
                    Fork.withAgent(Pools.OPTIONS + ",procs=2,engine=" + engine)
                        .jvm("-Xverify:all")
                        .checks(suite)));
  }

  @Test
  void aGlobThatMatchedNoPoolIsReported() {
    Outcome outcome =
        Fork.withAgent(Pools.OPTIONS + ",widen=narrow")
            .classPathOf(GrowthChecks.class)
            .main(
                Checks.class,
                GrowthChecks.class.getName(),
                "singleThreadExecutorsAndOtherNamesAreLeftAlone")
            .run()
            .assertSuccess();
    assertEquals(
        List.of("gmp: widen=narrow matched nothing: other pools' threads were named narrow-*"),
        outcome.err().lines().toList());
  }
}
