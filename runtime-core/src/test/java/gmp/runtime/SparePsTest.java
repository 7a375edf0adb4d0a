package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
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

  @Test
  void aFewQueuedGsMayBeLeftToTheOtherPs() {
    startWithoutSlices(2);
    hog();
    rig.join(
        rig.go(
            g -> {
              P p = scheduler.platform.currentM().p;
              int slices = p.schedTick;
              TestFiber older = rig.go(queued -> {});
              TestFiber newer = rig.go(queued -> {});
              assertFalse(scheduler.waits().passQueueOn(0, 1), "too many wait");
              assertFalse(scheduler.waits().passQueueOn(1, 2), "no P is free");
              assertEquals(0, scheduler.globalQueueLength());

              assertTrue(scheduler.waits().passQueueOn(0, 2));
              assertEquals(2, scheduler.globalQueueLength());
              assertEquals(slices + 1, p.schedTick);
              assertFalse(scheduler.waits().passQueueOn(0, 1), "they still count");

              // The hog ends, and its P runs both while this one is kept.
              over.set(true);
              g.busyUntil(() -> older.g() == null && newer.g() == null);
            }));
  }

  private boolean hasSparePs() {
    return SchedulerQueries.hasSparePs(scheduler, scheduler.platform.currentM());
  }
}
