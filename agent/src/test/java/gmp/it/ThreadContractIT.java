package gmp.it;

import static gmp.it.Runs.NO_AGENT;

import gmp.it.programs.ExactUsageChecks;
import gmp.it.programs.ExecutorChecks;
import gmp.it.programs.IdentityChecks;
import gmp.it.programs.LifecycleChecks;
import gmp.it.programs.MonitorChecks;
import gmp.it.programs.MonitoringChecks;
import gmp.it.programs.MonitoringCostChecks;
import gmp.it.programs.PermitChecks;
import gmp.it.programs.PoolShutdownChecks;
import gmp.it.programs.SpinChecks;
import gmp.it.programs.StackChecks;
import gmp.it.programs.UsageChecks;
import gmp.testing.Fork;
import gmp.testing.Jdk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** A converted thread keeps a platform thread's contract, on either engine. */
class ThreadContractIT {
  private static final String[] EVERY_WAY = {
    NO_AGENT, "procs=4", "procs=1", "engine=threads,procs=2"
  };

  @TestFactory
  Stream<DynamicNode> identity() {
    return Runs.each(IdentityChecks.class, EVERY_WAY);
  }

  @TestFactory
  Stream<DynamicNode> lifecycle() {
    return Runs.each(LifecycleChecks.class, EVERY_WAY);
  }

  @TestFactory
  Stream<DynamicNode> permits() {
    return Runs.each(PermitChecks.class, EVERY_WAY);
  }

  @TestFactory
  Stream<DynamicNode> directParks(@TempDir Path folder) throws IOException {
    String export = "--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED";
    Path classes = Runs.compile(folder, "DirectParkChecks", export);
    return Runs.each(
        fork -> Runs.compiledChecks(fork.jvm(export), classes, "DirectParkChecks"),
        NO_AGENT,
        "procs=1",
        "procs=2,exclude=*,syscalls=off,native=free",
        "engine=threads,procs=2");
  }

  @TestFactory
  Stream<DynamicNode> monitors() {
    return Runs.each(MonitorChecks.class, EVERY_WAY);
  }

  @TestFactory
  Stream<DynamicNode> monitoring() {
    return Runs.each(MonitoringChecks.class, EVERY_WAY);
  }

  @TestFactory
  Stream<DynamicNode> notifications(@TempDir Path folder) throws IOException {
    Runs.assumeJdk(24);
    Path classes = Runs.compile(folder, "NotifyChecks");
    String open = "--add-opens=java.base/java.lang=ALL-UNNAMED";
    return Runs.each(
        fork -> Runs.compiledChecks(fork.jvm(open), classes, "NotifyChecks"),
        "procs=1,slice=1000s");
  }

  @TestFactory
  Stream<DynamicNode> monitoringCosts() {
    Runs.assumeContinuations();
    return Runs.each(MonitoringCostChecks.class, "procs=2,preempt=off");
  }

  @TestFactory
  Stream<DynamicNode> usage() {
    return Runs.each(UsageChecks.class, EVERY_WAY);
  }

  @TestFactory
  Stream<DynamicNode> exactUsage() {
    return Stream.of(
            Runs.each(ExactUsageChecks.class, NO_AGENT, "usage=exact,procs=2"),
            Runs.each(UsageChecks.class, "usage=exact"),
            Runs.each(MonitoringChecks.class, "usage=exact"))
        .flatMap(runs -> runs);
  }

  @TestFactory
  Stream<DynamicNode> executors() {
    return Runs.each(ExecutorChecks.class, EVERY_WAY);
  }

  @TestFactory
  Stream<DynamicNode> poolShutdowns() {
    return Runs.each(PoolShutdownChecks.class, "procs=4", "procs=1", "engine=threads,procs=2");
  }

  @TestFactory
  Stream<DynamicNode> stacks() {
    return Runs.each(StackChecks.class, EVERY_WAY);
  }

  @TestFactory
  Stream<DynamicNode> virtualThreads(@TempDir Path folder) throws IOException {
    Runs.assumeContinuations();
    Path classes = Runs.compile(folder, "VirtualThreadChecks");
    return Runs.each(
        fork -> Runs.compiledChecks(fork, classes, "VirtualThreadChecks"),
        NO_AGENT,
        "procs=4",
        "procs=1");
  }

  @TestFactory
  Stream<DynamicNode> pinnedEvents(@TempDir Path folder) throws IOException {
    Runs.assumeContinuations();
    Path classes = Runs.compile(folder, "PinnedEventChecks");
    return Runs.each(
        fork -> Runs.compiledChecks(fork, classes, "PinnedEventChecks"), NO_AGENT, "procs=1");
  }

  @TestFactory
  Stream<DynamicTest> virtualThreadsOnAJvmWithoutContinuations(@TempDir Path folder)
      throws IOException {
    Runs.assumeJdk(21);
    Fork fork =
        Runs.fork("engine=threads,procs=1")
            .jvm("-XX:+UnlockExperimentalVMOptions", "-XX:-VMContinuations");
    return Runs.compiledChecks(
        fork, Runs.compile(folder, "VirtualThreadChecks"), "VirtualThreadChecks");
  }

  @TestFactory
  Stream<DynamicTest> theJdksOwnAssertionsHold(@TempDir Path folder) throws IOException {
    Runs.assumeContinuations();
    Path classes = Runs.compile(folder, "VirtualThreadChecks");
    return Stream.concat(
        Runs.compiledChecks(Runs.fork("procs=2").jvm("-esa"), classes, "VirtualThreadChecks"),
        Runs.fork("procs=2").jvm("-esa").checks(MonitorChecks.class));
  }

  @TestFactory
  Stream<DynamicNode> customSchedulers(@TempDir Path folder) throws IOException {
    Runs.assumeContinuations();
    Path classes = Runs.compile(folder, "CustomSchedulerChecks");
    String open = "--add-opens=java.base/java.lang=ALL-UNNAMED";
    return Runs.each(
        fork -> Runs.compiledChecks(fork.jvm(open), classes, "CustomSchedulerChecks"),
        NO_AGENT,
        "procs=1",
        "engine=threads,procs=2");
  }

  @TestFactory
  Stream<DynamicNode> spinning() {
    Runs.assumeContinuations();
    String open = "--add-opens=java.base/java.util.concurrent=ALL-UNNAMED";
    return Runs.each(fork -> fork.jvm(open).checks(SpinChecks.class), "procs=1");
  }

  @TestFactory
  Stream<DynamicNode> scopedValues(@TempDir Path folder) throws IOException {
    Runs.assumeJdk(25);
    String release = "--release=" + Jdk.forTests().feature();
    Path classes = Runs.compile(folder, "ScopedValueChecks", "--enable-preview", release);
    // With -Xbatch, the check of overflows always meets compiled code.
    return Runs.each(
        fork ->
            Runs.compiledChecks(
                fork.jvm("--enable-preview", "-Xbatch"), classes, "ScopedValueChecks"),
        NO_AGENT,
        "procs=2");
  }
}
