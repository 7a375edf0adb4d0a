package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** With one P and no slices, a G runs early only if its waker or starter gives way. */
class CourtesiesTest extends SchedulerTestBase {
  private final AtomicInteger ran = new AtomicInteger();

  @Test
  void aWaiterThatHasLostALockForLongRunsAtOnce() {
    startWithoutSlices(1);
    Courtesies courtesies = scheduler.courtesies();
    TestFiber waiter =
        rig.go(
            g -> {
              courtesies.wantsLock(g);
              for (int attempt = 0; attempt < 2; attempt++) {
                courtesies.parksForLock(g);
                g.awaitPermit();
                ran.incrementAndGet();
              }
            });
    rig.awaitParked(waiter, WaitReason.PARK);
    rig.join(
        rig.go(
            owner -> {
              owner.sleep(2 * Rig.MS);
              courtesies.unpark(waiter);
              assertEquals(0, ran.get(), "the first wake-up is an ordinary one");
              while (ran.get() == 0) {
                owner.sleep(Rig.MS);
              }
              courtesies.unpark(waiter);
              assertEquals(2, ran.get());
            }));
  }

  @Test
  void aStarterCannotRunFarAheadOfItsThreads() {
    startWithoutSlices(1);
    rig.go(
        starter -> {
          for (int started = 1; started <= 100; started++) {
            rig.go(g -> ran.incrementAndGet());
            scheduler.courtesies().startedThread();
            assertTrue(started - ran.get() <= 16, started + " started, and " + ran + " ran");
          }
        });
  }

  @Test
  void aWakerGivesWayAfterManyButNotAfterAFew() {
    startWithoutSlices(1);
    List<TestFiber> sleepers =
        Stream.generate(
                () ->
                    rig.go(
                        g -> {
                          g.awaitPermit();
                          ran.incrementAndGet();
                        }))
            .limit(100)
            .toList();
    sleepers.forEach(sleeper -> rig.awaitParked(sleeper, WaitReason.PARK));
    rig.go(
        waker -> {
          sleepers.subList(0, 30).forEach(scheduler.courtesies()::unpark);
          assertEquals(0, ran.get());
          sleepers.subList(30, 100).forEach(scheduler.courtesies()::unpark);
          assertFalse(ran.get() == 0);
        });
  }
}
