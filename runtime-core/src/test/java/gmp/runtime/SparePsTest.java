package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

/** A G may spin for its partner only while that keeps nothing from a P. */
class SparePsTest extends SchedulerTestBase {
  @Test
  void oneIsNotEnough() {
    startWithoutSlices(1);
    rig.go(g -> assertFalse(hasSparePs()));
  }

  @Test
  void aBusyPartnerIsNoObstacleButAQueuedGIs() {
    startWithoutSlices(2);
    hog();
    rig.join(
        rig.go(
            g -> {
              assertTrue(hasSparePs());
              rig.go(queued -> {});
              assertFalse(hasSparePs());
            }));
  }

  @Test
  void soIsADueTimer() {
    startWithoutSlices(2);
    hog();
    rig.join(
        rig.go(
            g -> {
              M m = scheduler.platform.currentM();
              scheduler.startTimer(m, new ActionTimer(() -> {}), scheduler.now());
              assertFalse(hasSparePs());
            }));
  }

  private boolean hasSparePs() {
    return Census.hasSparePs(scheduler, scheduler.platform.currentM());
  }
}
