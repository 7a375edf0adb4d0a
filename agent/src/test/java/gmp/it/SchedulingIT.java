package gmp.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.it.programs.BusyCrowdChecks;
import gmp.it.programs.CarrierStateChecks;
import gmp.it.programs.CrowdChecks;
import gmp.it.programs.FairnessChecks;
import gmp.it.programs.FootprintChecks;
import gmp.it.programs.MultiplexingChecks;
import gmp.it.programs.ProgressChecks;
import gmp.it.programs.ShortWaitChecks;
import gmp.it.programs.WakingChecks;
import gmp.it.programs.WanderingLoaders;
import gmp.it.programs.Workloads;
import gmp.testing.Fork;
import gmp.testing.Outcome;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The scheduler seen from outside: few OS threads, bounded parallelism, and nobody starved. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "reads /proc and runs mkfifo")
class SchedulingIT {
  private static final String NO_PREEMPTION = "preempt=off,async=off";

  @TestFactory
  Stream<DynamicNode> waitingThreadsShareOsThreads() {
    Runs.assumeContinuations();
    // The JVM's own threads grow with the CPUs.
    return Runs.each(
        fork -> fork.jvm("-XX:ActiveProcessorCount=2").checks(MultiplexingChecks.class),
        "procs=2",
        "procs=2,netpoll=off");
  }

  @TestFactory
  Stream<DynamicNode> nobodyStarves() {
    return Runs.each(ProgressChecks.class, "procs=1", "procs=2", "engine=threads,procs=1");
  }

  @TestFactory
  Stream<DynamicNode> checksWakeOnlyWhereThreadsOverrun() {
    return Runs.each(
        fork -> fork.jvm("-XX:ActiveProcessorCount=2").checks(WakingChecks.class), "procs=2");
  }

  @TestFactory
  Stream<DynamicNode> aCrowdWakesTheLastResortChecks() {
    Runs.assumeContinuations();
    return Runs.each(
        fork -> fork.jvm("-XX:ActiveProcessorCount=2").checks(BusyCrowdChecks.class), "procs=2");
  }

  @TestFactory
  Stream<DynamicNode> wokenAndStartedThreadsGetTheirTurn() {
    return Runs.each(FairnessChecks.class, "procs=1", "procs=2", "engine=threads,procs=2");
  }

  @TestFactory
  Stream<DynamicNode> theJdksStateFollowsAThread() {
    return Runs.each(
        fork -> fork.jvm("-XX:ActiveProcessorCount=2").checks(CarrierStateChecks.class),
        Runs.NO_AGENT,
        "procs=2,slice=100us");
  }

  @TestFactory
  Stream<DynamicNode> stacksAndMsAreAffordable() {
    Runs.assumeContinuations();
    return Runs.each(
        fork ->
            fork.jvm(FootprintChecks.HEAP, "-XX:ActiveProcessorCount=2")
                .checks(FootprintChecks.class),
        "procs=2");
  }

  @TestFactory
  Stream<DynamicNode> theDefaultThreadLimitHoldsNoPlatformThreadUp() {
    Runs.assumeContinuations();
    return Runs.each(CrowdChecks.class, "procs=2");
  }

  @TestFactory
  Stream<DynamicNode> theShortestWaitsGiveUpTheP() {
    String oneP = NO_PREEMPTION + ",procs=1";
    return Runs.each(ShortWaitChecks.class, oneP, oneP + ",engine=threads");
  }

  @ParameterizedTest
  @CsvSource({"auto,1", "auto,3", "threads,1", "threads,3"})
  void procsThreadsRunAtOnce(String engine, int procs) {
    Fork fork = Fork.withAgent(NO_PREEMPTION + ",engine=" + engine + ",procs=" + procs);
    Outcome outcome = fork.jvm("-Dexpected=" + procs).main(Workloads.class, "overlap").run();
    assertEquals(procs, outcome.assertSuccess().number("most"));
  }

  @Test
  void anIdleProcessorStealsFromABusyOne() {
    Runs.assumeContinuations(); // On the threads engine a new G joins the global queue.
    Outcome outcome = run(NO_PREEMPTION + ",procs=2", "fanOut");
    assertTrue(outcome.stats().get("steals") > 0, outcome::toString);
  }

  @Test
  void anIdleProgramLetsTheSchedulerSleep() {
    // A sysmon that went on ticking every 10 ms would alone wake 150 times.
    Outcome outcome = run("procs=2", "idle");
    assertTrue(outcome.number("wakeUps") < 140, outcome::toString);
  }

  @RepeatedTest(4)
  void anEndedThreadLeavesNoFreedJvmStateOnAnM() {
    Fork.withAgent(NO_PREEMPTION + ",procs=8")
        .env("MALLOC_PERTURB_", "165") // glibc overwrites freed memory, so that a use crashes.
        .jvm("-XX:+SuppressFatalErrorMessage", "-XX:-CreateCoredumpOnCrash")
        .main(WanderingLoaders.class)
        .run()
        .assertSuccess();
  }

  private static Outcome run(String options, String workload) {
    return Fork.withAgent(options).main(Workloads.class, workload).run().assertSuccess();
  }
}
