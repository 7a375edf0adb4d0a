package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

/** When sysmon asks the platform to put the checks into compiled code. */
class DormantChecksTest extends SchedulerTestBase {
  @Test
  void aLongSystemCallBesideIdlePsNeedsNoChecks() {
    startWithoutSlices(4);
    rig.go(g -> g.syscall(() -> g.deafUntil(over::get)));
    Retaker retaker = scheduler.retaker;
    rig.await("the P is retaken", retaker::anyAdrift);
    for (int pulse = 0; pulse < 3; pulse++) {
      long due = retaker.nextPulse();
      rig.await("a pulse falls due", () -> retaker.nextPulse() != due);
    }
    assertEquals(0, rig.platform.checkRequests.get());
  }

  @Test
  void aPreemptionNeedsThem() {
    start(1);
    hog();
    hog();
    rig.await("the checks are asked for", () -> rig.platform.checkRequests.get() > 0);
  }

  @Test
  void manyGsGetThemInAdvance() {
    startWithoutSlices(2);
    for (int i = 0; i < 20; i++) {
      rig.go(g -> {});
    }
    hog();
    rig.await("the checks are asked for", () -> rig.platform.checkRequests.get() > 0);
  }

  @Test
  void aStopWaitsUntilAGAdriftCouldMeetOne() {
    startAsync(1);
    rig.platform.checksEnabled = false;
    AtomicBoolean stopped = new AtomicBoolean();
    rig.go(
        g -> {
          rig.go(stopper -> scheduler.stopTheWorld(() -> stopped.set(true)));
          g.deafUntil(over::get);
        });
    rig.await("the stop begins", scheduler.dispatcher::isStopping);
    int asked = rig.platform.checkRequests.get();
    rig.await("sysmon asks on", () -> rig.platform.checkRequests.get() > asked + 20);
    assertFalse(stopped.get());
    rig.platform.checksEnabled = true;
    rig.await("the world stops", stopped::get);
  }
}
