package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

/** Permits, signals, interrupts, monitors and timers, and what each leaves of the others. */
class ParkTest extends SchedulerTestBase {
  @Test
  void aFinishedFiberCannotWakeTheNextUserOfItsG() {
    startWithoutSlices(1);
    G[] reused = new G[1];
    TestFiber finished = rig.go(g -> reused[0] = g.g());
    rig.join(finished);
    rig.awaitIdle();
    AtomicBoolean woken = new AtomicBoolean();
    TestFiber next =
        rig.fiber(
            g -> {
              scheduler.waits().park(g, WaitReason.PARK, Scheduler.NEVER);
              woken.set(true);
            });
    rig.go(parent -> scheduler.spawn(next));
    rig.awaitParked(next, WaitReason.PARK);
    assertSame(reused[0], next.g());
    scheduler.waits().givePermit(finished);
    scheduler.waits().wake(finished);
    assertTrue(next.waitsFor(WaitReason.PARK) && !woken.get());
    scheduler.waits().givePermit(next);
  }

  @Test
  void permitsAreKeptButDoNotAddUp() {
    start(1);
    rig.go(
        g -> {
          scheduler.waits().givePermit(g);
          scheduler.waits().givePermit(g);
          g.awaitPermit();
          assertEquals(0, rig.ledger.stops(SwitchReason.PARK));
          long deadline = scheduler.deadlineAfter(Rig.MS);
          scheduler.waits().awaitPermit(g, deadline);
          assertTrue(scheduler.now() >= deadline);
        });
  }

  @Test
  void norDoThoseGivenToAParkedG() {
    startWithoutSlices(1);
    TestFiber waiter =
        rig.go(
            g -> {
              g.awaitPermit();
              assertFalse(scheduler.waits().awaitPermit(g, scheduler.deadlineAfter(Rig.MS)));
            });
    rig.awaitParked(waiter, WaitReason.PARK);
    rig.go(
        g -> {
          scheduler.waits().givePermit(waiter);
          scheduler.waits().givePermit(waiter);
        });
  }

  @Test
  void anEarlySignalIsKeptAndIsNoPermit() {
    start(1);
    rig.go(
        g -> {
          scheduler.waits().wake(g);
          assertFalse(g.permit);
          scheduler.waits().park(g, WaitReason.SELECT, Scheduler.NEVER);
          assertFalse(g.signal);
        });
  }

  @Test
  void aSignalDoesNotEndAWaitForAPermit() {
    start(1);
    TestFiber waiter = rig.go(TestFiber::awaitPermit);
    rig.awaitParked(waiter, WaitReason.PARK);
    scheduler.waits().wake(waiter);
    rig.awaitParked(waiter, WaitReason.PARK);
    assertEquals(2, rig.ledger.stops(SwitchReason.PARK));
    assertEquals(pinned ? 2 : 0, rig.ledger.inPlaceStops.get());
    scheduler.waits().givePermit(waiter);
  }

  @Test
  void aPermitOutlastsASleepAndDoesNotEndIt() {
    start(1);
    TestFiber sleeper =
        rig.go(
            g -> {
              g.sleep(Long.MAX_VALUE);
              assertTrue(g.permit);
            });
    rig.awaitParked(sleeper, WaitReason.SLEEP);
    scheduler.waits().givePermit(sleeper);
    assertTrue(sleeper.waitsFor(WaitReason.SLEEP) && sleeper.g().isTimed());
    interrupt(sleeper);
    rig.joinAll();
    assertEquals(Scheduler.NEVER, scheduler.ps.earliestTimer());
  }

  @Test
  void anInterruptEndsAWaitForAPermit() {
    start(1);
    TestFiber waiter = rig.go(TestFiber::awaitPermit);
    rig.awaitParked(waiter, WaitReason.PARK);
    interrupt(waiter);
  }

  private void interrupt(TestFiber fiber) {
    fiber.interrupted = true;
    scheduler.waits().wake(fiber);
  }

  @Test
  void onlyAnUnblockEndsAWaitAtAMonitor() {
    start(1);
    AtomicBoolean off = new AtomicBoolean();
    TestFiber waiter =
        rig.go(
            g -> {
              g.blockOnMonitor(() -> off.set(true));
              assertTrue(g.permit && g.signal);
            });
    rig.await("the G is off its M", off::get);
    scheduler.waits().wake(waiter);
    scheduler.waits().givePermit(waiter);
    assertTrue(waiter.waitsFor(WaitReason.MONITOR));
    scheduler.waits().unblock(waiter);
  }

  @Test
  void aLateWakerDoesNotEndTheWaitOfTheNextFiberOnItsG() {
    start(1);
    TestFiber first = rig.go(g -> {});
    rig.join(first);
    rig.awaitIdle();
    AtomicReference<TestFiber> successor = new AtomicReference<>();
    rig.go(parent -> successor.set(rig.go(TestFiber::awaitPermit)));
    rig.await(
        "the successor waits",
        () -> successor.get() != null && successor.get().waitsFor(WaitReason.PARK));
    assertNull(first.g());
    scheduler.waits().givePermit(first);
    scheduler.waits().wake(first);
    scheduler.waits().unblock(first);
    rig.awaitParked(successor.get(), WaitReason.PARK);
    scheduler.waits().givePermit(successor.get());
  }

  @Test
  void noWakeUpIsLostBetweenTwoPs() {
    start(2);
    AtomicInteger turns = new AtomicInteger();
    PingPong pair = new PingPong(rig, TestFiber::check, () -> turns.incrementAndGet() >= 2_000);
    rig.joinAll();
    assertTrue(pair.turns.get() >= 2_000);
  }

  @Test
  void aTimerFiresOnceUnlessItIsStopped() {
    start(2);
    AtomicInteger fired = new AtomicInteger();
    Timer timer = new ActionTimer(fired::incrementAndGet);
    rig.go(
        g -> {
          assertTrue(scheduler.startTimer(g.m(), timer, scheduler.deadlineAfter(Rig.HOUR)));
          assertTrue(scheduler.stopTimer(timer));
          assertTrue(scheduler.startTimer(g.m(), timer, scheduler.deadlineAfter(Rig.MS)));
          g.busyUntil(() -> fired.get() > 0);
          assertFalse(scheduler.stopTimer(timer));
        });
    rig.joinAll();
    assertEquals(1, fired.get());
  }
}
