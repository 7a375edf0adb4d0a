package gmp.it.groups;

import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;

import gmp.testing.Fork;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;

/**
 * Scheduling groups, on both engines. Their shares are tested on a simulated clock, in the core.
 */
class GroupsIT {
  @TestFactory
  Stream<DynamicNode> membership() {
    return onBothEngines(MembershipChecks.OPTIONS, MembershipChecks.class);
  }

  /** The first group comes from the API, so the JDK gets its checks while the program runs. */
  @TestFactory
  Stream<DynamicNode> limitsAndLocks() {
    return onBothEngines("", HoldingChecks.class);
  }

  private static Stream<DynamicNode> onBothEngines(String options, Class<?> suite) {
    return Stream.of("auto", "threads")
        .map(
            engine ->
                dynamicContainer(
                    engine,
                    Fork.withAgent("procs=2,engine=" + engine + "," + options)
                        .jvm("-Xverify:all")
                        .checks(suite)));
  }
}
