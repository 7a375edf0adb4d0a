package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** With no new thread to be had, work waits for a free one, and the user is told once. */
class ThreadLimitTest extends SchedulerTestBase {
  @Test
  void workWaitsAtTheLimit() {
    start(new Config(2, SLICE, false, 3));
    AtomicInteger blocked = new AtomicInteger();
    for (int i = 0; i < 10; i++) {
      rig.go(
          g ->
              g.blockingSyscall(
                  () -> {
                    blocked.incrementAndGet();
                    g.deafUntil(over::get);
                  }));
    }
    rig.await("the limit is met", () -> blocked.get() == 3 && !rig.platform.warnings.isEmpty());
    over.set(true);
    rig.joinAll();
    assertEquals(10, blocked.get());
    assertEquals(3, scheduler.ms.all().size());
    assertWarnedOnce("maxthreads");
  }

  @Test
  void aGWithItsOwnThreadRunsPastThoseThatHaveNone() {
    start(new Config(1, SLICE, false, 1));
    rig.go(
        g -> {
          g.pinned = true;
          IntStream.range(0, 3).forEach(i -> rig.go(child -> {}));
          g.sleep(Rig.MS);
          g.giveWay(SwitchReason.GOSCHED);
        });
    rig.joinAll();
    assertEquals(1, scheduler.ms.all().size());
  }

  @Test
  void aThreadThatEndsMakesRoomForAnother() {
    start(new Config(1, SLICE, false, 1));
    IntStream.range(0, 5).forEach(i -> rig.go(TestFiber::lockOsThread));
  }

  @Test
  void workWaitsWhileTheOsRefusesThreads() {
    start(2);
    rig.platform.refuseThreads = true;
    TestFiber first = rig.go(g -> {});
    rig.await("the scheduler has asked twice", () -> rig.platform.refusals.get() >= 2);
    assertFalse(first.isDone());
    scheduler.resize(3);
    rig.platform.refuseThreads = false;
    rig.join(first);
    assertWarnedOnce("refused");
  }

  @Test
  void aFullHeapIsNotBlamedOnTheOs() {
    start(2);
    rig.platform.refusal = "Java heap space";
    rig.platform.refuseThreads = true;
    TestFiber first = rig.go(g -> {});
    rig.await("the scheduler has asked twice", () -> rig.platform.refusals.get() >= 2);
    rig.platform.refuseThreads = false;
    rig.join(first);
    assertTrue(rig.platform.warnings.isEmpty());
  }

  @Test
  void spareMsServeInAFullHeap() {
    start(1);
    stockSpares(5);
    rig.platform.heapFull = true;
    blockTogether(4);
    assertTrue(rig.platform.warnings.isEmpty());
  }

  @Test
  void aStandbyServesAtTheFirstRefusal() {
    start(1);
    rig.join(rig.go(g -> {}));
    stockSpares(1);
    rig.await("the standby is started", () -> scheduler.ms.hasStandby());
    rig.platform.refuseThreads = true;
    blockTogether(scheduler.ms.count() + 1);
  }

  private void stockSpares(int count) {
    int before = rig.platform.threadsMade.get();
    rig.platform.spareMs = count;
    scheduler.pace.hurry();
    rig.await("the spares are made", () -> rig.platform.threadsMade.get() > before + count);
  }

  @Test
  void oneThreadServesEveryPWhenTheOsRefusesMore() {
    start(4);
    rig.join(rig.go(g -> rig.platform.refuseThreads = true));
    AtomicInteger ran = new AtomicInteger();
    rig.go(parent -> IntStream.range(0, 50).forEach(i -> rig.go(g -> ran.incrementAndGet())));
    rig.joinAll();
    assertEquals(50, ran.get());
  }

  @Test
  void theLimitRisesByWhatThePlatformAllows() {
    start(new Config(1, SLICE, false, 2));
    rig.platform.extraThreads = 6;
    blockTogether(8);
    assertEquals(8, SchedulerQueries.liveMs(scheduler));
  }

  @Test
  void idleMsEndExceptOneForEachP() {
    start(2);
    rig.platform.idleThreadNanos = 5 * Rig.MS;
    blockTogether(12);
    rig.await("the Ms end", () -> scheduler.ms.all().size() == 2);
    rig.await("the rest free their caches", () -> rig.platform.cachesFreed.get() > 0);
    blockTogether(12);
  }

  @Test
  void msAreScarceOnlyWhileManyAreAlive() {
    start(new Config(1, SLICE, false, 8));
    for (int i = 0; i < 20; i++) {
      rig.join(rig.go(TestFiber::lockOsThread));
      rig.await("its M ends", () -> SchedulerQueries.liveMs(scheduler) <= 2);
    }
    assertFalse(SchedulerQueries.msAreScarce(scheduler));
    blockTogether(8);
    assertTrue(SchedulerQueries.msAreScarce(scheduler));
    IntStream.range(0, 4).forEach(i -> rig.join(rig.go(TestFiber::lockOsThread)));
    rig.await("there is room again", () -> !SchedulerQueries.msAreScarce(scheduler));
  }

  /** Has so many Gs hold an M each at one moment, and then end. */
  private void blockTogether(int count) {
    AtomicInteger blocked = new AtomicInteger();
    for (int i = 0; i < count; i++) {
      rig.go(
          g ->
              g.blockingSyscall(
                  () -> {
                    blocked.incrementAndGet();
                    g.deafUntil(() -> blocked.get() == count);
                  }));
    }
    rig.joinAll();
  }

  private void assertWarnedOnce(String about) {
    assertEquals(1, rig.platform.warnings.size());
    assertTrue(rig.platform.warnings.get(0).contains(about));
  }
}
