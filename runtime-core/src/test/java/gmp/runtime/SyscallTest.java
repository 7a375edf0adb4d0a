package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A P leaves an M that blocks or does not answer, and the G gets one again afterwards. */
class SyscallTest extends SchedulerTestBase {
  @Test
  void theFastExitKeepsTheP() {
    startWithoutSlices(1);
    AtomicInteger kept = new AtomicInteger();
    rig.join(
        rig.go(
            g -> {
              for (int i = 0; i < 100; i++) {
                g.syscall(() -> assertEquals(GState.SYSCALL, g.g().state()));
                assertEquals(GState.RUNNING, g.g().state());
                kept.addAndGet(g.m().hasLoan() ? 1 : 0);
              }
            }));
    // Sysmon may take the P from a call that the OS has held up, but it counts each such time.
    rig.awaitIdle();
    int taken = rig.ledger.handoffs.get();
    assertTrue(kept.get() + taken >= 100 && taken < 50, kept + " kept, " + taken + " taken");
    assertTrue(rig.ledger.reattachments.get() <= taken);
    assertEquals(100, rig.count(Counter.SYSCALLS));
  }

  @Test
  void anExitAfterARetakeTakesAnIdleP() {
    startWithoutSlices(1);
    rig.join(
        rig.go(
            g -> {
              M before = g.m();
              g.syscall(() -> g.deafUntil(() -> scheduler.dispatcher.idlePCount() == 1));
              assertSame(before, g.m());
              assertTrue(before.hasLoan());
            }));
    assertEquals(1, rig.ledger.reattachments.get());
    assertEquals(0, rig.ledger.stops(SwitchReason.NO_P));
  }

  @Test
  void theSlowExitQueuesBehindTheGThatHasTheP() {
    startWithoutSlices(1);
    AtomicBoolean otherRuns = new AtomicBoolean();
    AtomicBoolean otherEnded = new AtomicBoolean();
    rig.go(
        g -> {
          rig.go(
              other -> {
                otherRuns.set(true);
                other.deafUntil(() -> !scheduler.global.isEmpty());
                otherEnded.set(true);
              });
          g.syscall(() -> g.deafUntil(otherRuns::get));
          assertTrue(otherEnded.get());
        });
    rig.joinAll();
    assertEquals(1, rig.ledger.stops(SwitchReason.NO_P));
    rig.awaitCount(Counter.HANDOFFS, 1);
  }

  @Test
  void aBlockingCallHandsOffItsPAtOnce() {
    startWithoutSlices(1);
    AtomicBoolean otherRan = new AtomicBoolean();
    rig.go(
        g -> {
          rig.go(other -> otherRan.set(true));
          g.blockingSyscall(
              () -> {
                assertNull(g.m().p);
                g.deafUntil(otherRan::get);
              });
          assertTrue(g.m().hasLoan());
        });
  }

  @Test
  void timersOfAPInASystemCallFire() {
    startWithoutSlices(1);
    TestFiber sleeper = rig.go(g -> g.sleep(20 * Rig.MS));
    rig.go(g -> g.blockingSyscall(() -> g.deafUntil(sleeper::isDone)));
    rig.joinAll();
    TestFiber second = rig.go(g -> g.sleep(5 * Rig.MS));
    rig.go(g -> g.syscall(() -> g.deafUntil(second::isDone)));
  }

  @Test
  void aThreadBlockedInsideTheJvmLosesItsP() {
    startWithoutSlices(1);
    rig.go(
        g -> {
          TestFiber other = rig.go(child -> {});
          g.blockInJvm(() -> g.deafUntil(other::isDone));
        });
    rig.joinAll();
    assertEquals(0, rig.count(Counter.ASYNC_PREEMPTIONS));
  }

  @Test
  void checksInsideADeclaredCallDoNotEndIt() {
    start(1);
    rig.go(
        g -> {
          TestFiber other = rig.go(child -> {});
          scheduler.syscalls().enterDeclared(g.m());
          g.busyUntil(other::isDone);
          scheduler.check(g.m());
          assertEquals(GState.SYSCALL, g.g().state());
          g.sleep(1);
          assertEquals(GState.SYSCALL, g.g().state());
          scheduler.syscalls().exitDeclared(g.m());
          assertEquals(GState.RUNNING, g.g().state());
        });
  }

  @Test
  void unmatchedEntriesAndExitsAreHarmless() {
    start(1);
    rig.go(
        g -> {
          scheduler.syscalls().exit(g.m());
          scheduler.syscalls().enter(g.m());
          scheduler.syscalls().enter(g.m());
          g.sleep(1);
          assertEquals(GState.RUNNING, g.g().state());
          scheduler.syscalls().enterBlocking(g.m());
        });
  }

  @Test
  void preemptionAfterSyscall() {
    start(2);
    AtomicIntegerArray calls = new AtomicIntegerArray(8);
    for (int i = 0; i < calls.length(); i++) {
      int mine = i;
      long nanos = i % 3 == 0 ? 10_000 : i % 3 == 1 ? 100_000 : Rig.MS;
      repeat(
          g -> {
            g.syscall(() -> rig.platform.pause(nanos));
            calls.incrementAndGet(mine);
          });
    }
    rig.await("each G gets on", () -> IntStream.range(0, 8).allMatch(i -> calls.get(i) >= 50));
  }

  @Test
  void aLoopWithoutChecksLosesItsPAndRegainsOneAtACheck() {
    startAsync(1);
    rig.go(
        g -> {
          TestFiber other = rig.go(child -> {});
          g.deafUntil(other::isDone);
          assertFalse(g.m().hasLoan());
          g.busyUntil(() -> g.m().hasLoan());
        });
    rig.joinAll();
    rig.awaitCount(Counter.ASYNC_PREEMPTIONS, 1);
    assertTrue(rig.ledger.reattachments.get() + rig.ledger.stops(SwitchReason.NO_P) > 0);
    rig.await("the checks are disarmed", () -> rig.platform.armedThreads == 0);
  }

  @Test
  void aGAdriftMaySpawnWakeSleepAndEnd() {
    startAsync(1);
    hog();
    TestFiber waiter = rig.go(TestFiber::awaitPermit);
    rig.join(
        waiter,
        rig.go(
            g -> {
              g.deafUntil(() -> !g.m().hasLoan());
              scheduler.waits().givePermit(waiter);
              TestFiber child = rig.go(c -> {});
              g.deafUntil(child::isDone);
              g.sleep(Rig.MS);
              g.deafUntil(() -> !g.m().hasLoan());
            }));
  }

  @Test
  void withoutAsyncALoopWithoutChecksKeepsItsP() {
    start(1);
    rig.go(
        g -> {
          TestFiber other = rig.go(child -> {});
          g.deafUntil(() -> g.m().p.watch.roundsUnanswered > 20);
          assertTrue(g.m().hasLoan());
          assertFalse(other.isDone());
        });
  }
}
