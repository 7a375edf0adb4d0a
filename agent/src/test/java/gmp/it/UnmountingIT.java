package gmp.it;

import static gmp.it.Runs.NO_AGENT;

import gmp.it.programs.InitializerChecks;
import gmp.it.programs.StackWalkChecks;
import gmp.it.programs.VirtualJoinChecks;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Stress where the JVM, rather than gmp, takes a G off its M or relies on its staying put. */
class UnmountingIT {
  private static final Duration LIMIT = Duration.ofMinutes(5);

  @BeforeEach
  void needsContinuations() {
    Runs.assumeContinuations();
  }

  @TestFactory
  @EnabledOnOs(value = OS.LINUX, disabledReason = "counts OS threads in /proc")
  Stream<DynamicNode> classInitializers() {
    Runs.assumeJdk(26);
    String open = "--add-opens=java.base/java.lang=ALL-UNNAMED";
    return Runs.each(
        fork -> fork.jvm(open).timeout(LIMIT).checks(InitializerChecks.class),
        NO_AGENT,
        "procs=1",
        "procs=4");
  }

  /** A small young generation makes the collector move the saved stacks too. */
  @TestFactory
  Stream<DynamicNode> stackWalks() {
    return Runs.each(
        fork -> fork.jvm("-Xmn8m").timeout(LIMIT).checks(StackWalkChecks.class),
        "procs=2,keep=" + StackWalkChecks.OS_WALKER);
  }

  @TestFactory
  Stream<DynamicNode> joinsOfVirtualThreads() {
    return Runs.each(VirtualJoinChecks.class, NO_AGENT, "procs=1,async=off", "procs=4");
  }
}
