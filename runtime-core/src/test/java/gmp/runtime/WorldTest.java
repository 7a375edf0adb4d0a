package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Stopping the world, and changing the number of Ps. */
class WorldTest extends SchedulerTestBase {
  /** A G that waits for its turn to stop the world blocks its thread, so its P must be taken. */
  @Test
  void stopTheWorldDeadlock() {
    startAsync(3);
    spawnEndlessly();
    spawnEndlessly();
    TestFiber stopper = rig.go(g -> IntStream.range(0, 30).forEach(i -> stopAndInspect()));
    TestFiber resizer =
        rig.go(g -> IntStream.range(0, 30).forEach(i -> scheduler.resize(1 + i % 4)));
    IntStream.range(0, 10).forEach(i -> stopAndInspect());
    rig.join(stopper, resizer);
    assertEquals(70, rig.ledger.worldStops.get());
  }

  private void spawnEndlessly() {
    rig.go(
        g -> {
          if (!over.get()) {
            spawnEndlessly();
          }
        });
  }

  private void stopAndInspect() {
    scheduler.stopTheWorld(
        () -> {
          for (P p : scheduler.ps.all()) {
            assertEquals(P.STOPPED, p.status);
          }
        });
  }

  @Test
  void preemptionGc() {
    startWithoutSlices(3);
    hog();
    hog();
    rig.join(rig.go(g -> IntStream.range(0, 10).forEach(i -> stopAndInspect())));
    assertTrue(rig.count(Counter.PREEMPTIONS) >= 2);
  }

  @Test
  void asyncPreempt() {
    startAsync(2);
    AtomicBoolean began = new AtomicBoolean();
    rig.go(
        g -> {
          began.set(true);
          g.deafUntil(over::get);
        });
    rig.await("the loop runs", began::get);
    stopAndInspect();
    rig.awaitCount(Counter.ASYNC_PREEMPTIONS, 1);
  }

  @Test
  void aStopTakesThePOfASystemCall() {
    startWithoutSlices(1);
    rig.go(g -> g.syscall(() -> g.deafUntil(over::get)));
    rig.await("the call begins", () -> rig.count(Counter.SYSCALLS) == 1);
    stopAndInspect();
  }

  @Test
  void gcFairness() {
    start(1);
    repeat(g -> g.syscall(Thread::yield));
    repeat(g -> g.syscall(Thread::yield));
    rig.platform.startActor("collector", this::stopUntilOver);
    rig.await("stops begin", () -> rig.ledger.worldStops.get() > 0);
    sleepRepeatedly(10);
  }

  private void stopUntilOver() {
    while (!over.get()) {
      stopAndInspect();
      rig.platform.pause(Rig.MS);
    }
  }

  /** Where Go's loop allocates and so collects, this one stops the world itself. */
  @Test
  void gcFairness2() {
    start(1);
    repeat(g -> stopAndInspect());
    rig.await("stops begin", () -> rig.ledger.worldStops.get() > 0);
    sleepRepeatedly(10);
  }

  @Test
  void bigGomaxprocs() {
    start(Config.MAX_PROCS);
    AtomicInteger ran = new AtomicInteger();
    rig.go(parent -> IntStream.range(0, 50).forEach(i -> rig.go(g -> ran.incrementAndGet())));
    rig.joinAll();
    stopAndInspect();
    assertEquals(50, ran.get());
    assertThrows(IllegalArgumentException.class, () -> scheduler.resize(Config.MAX_PROCS + 1));
    assertThrows(IllegalArgumentException.class, () -> scheduler.resize(0));
  }

  /** Unlike in Go, a G need not get the same P back; only a pinned one is sure of its M. */
  @Test
  void traceStw() {
    startWithoutSlices(2);
    AtomicInteger steps = new AtomicInteger();
    Set<M> ms = ConcurrentHashMap.newKeySet();
    repeat(
        g -> {
          ms.add(g.m());
          steps.incrementAndGet();
          rig.platform.pause(Rig.MS / 20);
        });
    for (int i = 0; i < 10; i++) {
      int before = steps.get();
      rig.await("the G runs on", () -> steps.get() > before);
      scheduler.stopTheWorld(
          () -> {
            int frozen = steps.get();
            rig.platform.pause(Rig.MS);
            assertEquals(frozen, steps.get());
          });
    }
    assertEquals(10, rig.ledger.worldStops.get());
    assertTrue(!pinned || ms.size() == 1);
  }

  @Test
  void mexitStw() {
    start(3);
    rig.platform.startActor("collector", this::stopUntilOver);
    for (int round = 0; round < 20; round++) {
      rig.join(rig.go(TestFiber::lockOsThread), rig.go(TestFiber::lockOsThread));
      stopAndInspect();
    }
    sleepRepeatedly(1);
  }

  @Test
  void shrinkingKeepsTheGsAndTimersOfRemovedPs() {
    start(4);
    AtomicInteger armed = new AtomicInteger();
    AtomicInteger ran = new AtomicInteger();
    AtomicBoolean shrunk = new AtomicBoolean();
    for (int i = 0; i < 4; i++) {
      rig.go(
          parent -> {
            armed.incrementAndGet();
            parent.deafUntil(() -> armed.get() == 4);
            IntStream.range(0, 5).forEach(n -> rig.go(g -> sleepUntil(g, shrunk, ran)));
            parent.busyUntil(shrunk::get);
          });
    }
    rig.await("all are spawned", () -> rig.count(Counter.GOROUTINES_CREATED) == 24);
    assertEquals(4, scheduler.resize(1));
    shrunk.set(true);
    rig.joinAll();
    assertEquals(1, scheduler.procs());
    assertEquals(20, ran.get());
  }

  private static void sleepUntil(TestFiber g, AtomicBoolean done, AtomicInteger ran) {
    while (!done.get()) {
      g.sleep(5 * Rig.MS);
    }
    ran.incrementAndGet();
  }

  @Test
  void growingPutsTheNewPsToWork() {
    startWithoutSlices(1);
    AtomicInteger running = new AtomicInteger();
    rig.go(
        parent -> {
          for (int i = 0; i < 4; i++) {
            rig.go(
                g -> {
                  running.incrementAndGet();
                  g.deafUntil(() -> running.get() == 4);
                });
          }
          assertEquals(1, scheduler.resize(4));
        });
    rig.joinAll();
  }

  @Test
  void stopsNestAndTheStopperMayWaitAndSpawn() {
    start(2);
    AtomicBoolean childRan = new AtomicBoolean();
    rig.go(
        g ->
            scheduler.stopTheWorld(
                () -> {
                  stopAndInspect();
                  rig.go(child -> childRan.set(true));
                  g.sleep(Rig.MS);
                  g.giveWay(SwitchReason.GOSCHED);
                  assertFalse(childRan.get());
                }));
    rig.joinAll();
    assertTrue(childRan.get());
    assertEquals(1, rig.ledger.worldStops.get());
  }

  @Test
  void countsSurviveThePsThatMadeThem() {
    start(4);
    int started = 0;
    for (int procs : new int[] {1, 6, 2, 6}) {
      for (int i = 0; i < 20; i++) {
        rig.go(parent -> rig.go(child -> {}));
        started += 2;
      }
      scheduler.resize(procs);
      rig.joinAll();
      assertEquals(started, rig.count(Counter.GOROUTINES_CREATED));
    }
  }
}
