package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Nothing that is runnable or due waits for ever behind something else. */
class FairnessTest extends SchedulerTestBase {
  /** As in Go, a P that keeps finding Gs in the poller never steals, so the slice must end. */
  @Test
  void aBusyNetworkDoesNotStarveTheGsOfAStalledP() {
    startAsync(2);
    rig.attachPoller();
    rig.go(
        g -> {
          while (!over.get()) {
            rig.poller.edge(3, false);
            rig.awaitEdge(g, 3, false, Scheduler.NEVER);
          }
        });
    rig.await("the network is busy", () -> scheduler.count(Counter.NETPOLL_WAKEUPS) > 10);
    rig.join(
        rig.go(
            g -> {
              TestFiber inTheRing = rig.go(child -> {});
              rig.go(inRunnext -> {});
              g.deafUntil(inTheRing::isDone);
            }));
  }

  @Test
  void yieldProgress() {
    startWithoutSlices(1);
    repeat(g -> g.giveWay(SwitchReason.GOSCHED));
    sleepRepeatedly(5);
  }

  @Test
  void localYieldsDoNotStarveTheGlobalQueue() {
    startWithoutSlices(1);
    rig.go(
        parent -> {
          repeat(g -> g.giveWay(SwitchReason.YIELD));
          repeat(g -> g.giveWay(SwitchReason.YIELD));
        });
    rig.await("both yield", () -> rig.ledger.stops(SwitchReason.YIELD) > 10);
    sleepRepeatedly(5);
  }

  @Test
  void goroutineParallelism() {
    startWithoutSlices(4);
    for (int round = 0; round < 10; round++) {
      takeTurnsWithoutYielding(4);
    }
  }

  @Test
  void goroutineParallelism2() {
    startWithoutSlices(4);
    rig.attachPoller();
    TestFiber reader = repeat(g -> rig.awaitEdge(g, 3, false, Scheduler.NEVER));
    for (int round = 0; round < 10; round++) {
      for (int i = 0; i < round; i++) {
        rig.go(g -> g.sleep(Rig.MS / 10));
      }
      rig.poller.edge(3, false);
      takeTurnsWithoutYielding(4);
    }
    over.set(true);
    scheduler.waits().wake(reader);
  }

  /** Ends only if all the Gs, spawned onto one P, come to run at once. */
  private void takeTurnsWithoutYielding(int count) {
    AtomicInteger turn = new AtomicInteger();
    rig.go(
        parent -> {
          for (int i = 0; i < count; i++) {
            int mine = i;
            rig.go(
                g -> {
                  for (int lap = 0; lap < 3; lap++) {
                    g.deafUntil(() -> turn.get() % count == mine);
                    turn.incrementAndGet();
                  }
                });
          }
        });
    rig.await("every G has had its turns", () -> turn.get() == 3 * count);
  }

  @Test
  void idlePsStealFromABusyOne() {
    startWithoutSlices(2);
    AtomicInteger done = new AtomicInteger();
    rig.join(
        rig.go(
            parent -> {
              for (int i = 0; i < 20; i++) {
                rig.go(g -> done.incrementAndGet());
              }
              parent.deafUntil(() -> done.get() == 20);
            }));
    assertTrue(rig.count(Counter.STEALS) > 0);
  }

  @Test
  void timerFairness() {
    start(1);
    PingPong churn = new PingPong(rig, TestFiber::check, over::get);
    rig.await("the churn begins", () -> churn.turns.get() > 10);
    sleepRepeatedly(10);
  }

  @Test
  void timerFairness2() {
    start(1);
    repeat(g -> g.syscall(Thread::yield));
    repeat(g -> g.syscall(Thread::yield));
    sleepRepeatedly(10);
  }

  @Test
  void timersDoNotStarveTheRing() {
    startWithoutSlices(1);
    rig.join(
        rig.go(
            parent -> {
              repeat(g -> g.sleep(1));
              repeat(g -> g.sleep(1));
              for (int i = 0; i < 20; i++) {
                parent.giveWay(SwitchReason.YIELD);
              }
            }));
  }

  @Test
  void preemption() {
    start(1);
    AtomicInteger turn = new AtomicInteger();
    for (int side = 0; side < 2; side++) {
      int mine = side;
      rig.go(
          g -> {
            for (int i = 0; i < 5; i++) {
              g.busyUntil(() -> turn.get() % 2 == mine);
              turn.incrementAndGet();
            }
          });
    }
    rig.joinAll();
    assertTrue(rig.count(Counter.PREEMPTIONS) >= 8);
    assertEquals(0, rig.count(Counter.ASYNC_PREEMPTIONS));
  }

  @Test
  void aCriticalSectionIsNotPreempted() {
    start(1);
    AtomicBoolean otherRan = new AtomicBoolean();
    AtomicInteger requestsSeen = new AtomicInteger();
    rig.join(
        rig.go(
            g -> {
              g.critical = true;
              rig.go(other -> otherRan.set(true));
              g.busyUntil(() -> g.m().p.preempt && requestsSeen.incrementAndGet() > 20);
              assertFalse(otherRan.get());
              g.critical = false;
              g.busyUntil(otherRan::get);
            }));
  }

  /** Neither pair has a check. The simulation compares the shares that they get. */
  @Test
  void pingPongHog() {
    start(1);
    PingPong heavy = new PingPong(rig, g -> rig.platform.pause(Rig.MS / 10), over::get);
    PingPong light = new PingPong(rig, g -> {}, over::get);
    for (int round = 0; round < 5; round++) {
      for (PingPong pair : List.of(heavy, light)) {
        int before = pair.turns.get();
        rig.await("the pair plays again", () -> pair.turns.get() > before + 2);
      }
    }
  }

  @Test
  void numGoroutine() {
    start(2);
    TestFiber main =
        rig.fiber(
            g -> {
              assertEquals(List.of(g), scheduler.fibers());
              assertEquals(1, g.g().id());
              assertSame(g, scheduler.currentFiber());
              g.awaitPermit();
            });
    scheduler.spawnMain(main);
    rig.awaitParked(main, WaitReason.PARK);
    Set<Fiber> all = new HashSet<>(List.of(main));
    for (int i = 0; i < 10; i++) {
      all.add(rig.go(TestFiber::awaitPermit));
    }
    assertEquals(all, Set.copyOf(scheduler.fibers()));
    assertEquals(11, rig.count(Counter.GOROUTINES_CREATED));
    assertNull(scheduler.currentFiber());
    all.forEach(scheduler.waits()::givePermit);
    rig.await("no G is listed", () -> scheduler.fibers().isEmpty());
  }

  @Test
  void theNewestGRunsFirstAndTheRestInOrder() {
    startWithoutSlices(1);
    List<Integer> order = new CopyOnWriteArrayList<>();
    rig.go(parent -> IntStream.range(0, 5).forEach(i -> rig.go(g -> order.add(i))));
    rig.joinAll();
    assertEquals(List.of(4, 0, 1, 2, 3), order);
  }
}
