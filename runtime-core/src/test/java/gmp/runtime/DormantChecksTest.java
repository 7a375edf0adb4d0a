package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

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
  void aGThatDoesNotAnswerNeedsThem() {
    startAsync(1);
    rig.go(g -> g.deafUntil(over::get));
    hog();
    rig.await("the checks are asked for", () -> rig.platform.checkRequests.get() > 0);
    rig.await("the G is found", () -> !SchedulerQueries.overruns(scheduler).isEmpty());
  }

  @Test
  void anOverrunEndsWithItsCode() {
    startAsync(1);
    AtomicBoolean released = new AtomicBoolean();
    rig.go(
        g -> {
          rig.go(other -> {});
          g.deafUntil(() -> released.get() || over.get());
        });
    rig.await("the P is retaken", scheduler.retaker::anyAdrift);
    rig.await("the other G ends", () -> SchedulerQueries.liveGs(scheduler) == 1);
    Overrun overrun = SchedulerQueries.overruns(scheduler).get(0);
    assertTrue(overrun.continues());
    released.set(true);
    rig.await("the overrun ends", () -> !overrun.continues());
  }

  @Test
  void aStopWaitsUntilAGAdriftCouldMeetOne() {
    startAsync(1);
    rig.platform.checksComing = true;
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
    rig.platform.checksComing = false;
    rig.await("the world stops", stopped::get);
  }
}
