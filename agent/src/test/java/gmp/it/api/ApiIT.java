package gmp.it.api;

import gmp.Gmp;
import gmp.testing.Fork;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Runs the API's checks. Under the agent, package {@code gmp} comes from gmp.jar. */
class ApiIT {
  @TestFactory
  Stream<DynamicTest> channels() {
    return Fork.withAgent("procs=3").checks(ChanChecks.class);
  }

  @TestFactory
  Stream<DynamicTest> channelsWithoutTheAgent() {
    return Fork.java().classPathOf(Gmp.class).checks(ChanChecks.class);
  }

  @TestFactory
  Stream<DynamicTest> moreSendersThanPs() {
    return Fork.withAgent("procs=2").checks(FanInChecks.class);
  }

  @TestFactory
  Stream<DynamicTest> morePsThanSenders() {
    return Fork.withAgent("procs=6").checks(FanInChecks.class);
  }

  @TestFactory
  Stream<DynamicTest> goroutinesAndLocks() {
    return Fork.withAgent("procs=2,keep=kept").checks(SyncChecks.class);
  }

  @TestFactory
  Stream<DynamicTest> goroutinesAndLocksOnOneP() {
    return Fork.withAgent("procs=1,keep=kept,virtual=off").checks(SyncChecks.class);
  }

  @TestFactory
  Stream<DynamicTest> goroutinesAndLocksWithoutTheAgent() {
    return Fork.java().classPathOf(Gmp.class).checks(SyncChecks.class);
  }

  @TestFactory
  Stream<DynamicTest> goroutinesAndLocksOnTheThreadsEngine() {
    return Fork.withAgent("procs=2,keep=kept,engine=threads").checks(SyncChecks.class);
  }

  @TestFactory
  Stream<DynamicTest> controlsOnTheThreadsEngine() {
    return Fork.withAgent("engine=threads").checks(ControlChecks.class);
  }

  @TestFactory
  Stream<DynamicTest> controls() {
    return Fork.withAgent("").timeout(Duration.ofMinutes(2)).checks(ControlChecks.class);
  }
}
