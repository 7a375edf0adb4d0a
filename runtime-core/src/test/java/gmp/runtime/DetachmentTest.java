package gmp.runtime;

import static gmp.runtime.Rig.HOUR;
import static gmp.runtime.Rig.MS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Gs that are left to the OS, on a fake clock. Only one thread runs at a time. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SAME_THREAD)
class DetachmentTest {
  private static final long SLICE = 10 * MS;
  private static final int FD = 3;

  private final SimulatedPlatform platform = new SimulatedPlatform(1);
  private Rig rig;
  private int rounds;
  private int underWay;
  private long company;

  @AfterEach
  void close() {
    rig.close();
  }

  @Test
  void aDedicatedGWaitsAndCallsWhileAnotherHasTheOnlyP() {
    start(1, HOUR, true, 1);
    TestFiber detached =
        dedicated(
            g -> {
              g.syscall(() -> rig.go(hog -> hog.deafUntil(g::isDone)));
              for (; rounds < 10; rounds++) {
                g.awaitPermit();
                g.sleep(MS);
                g.giveWay(SwitchReason.YIELD);
                g.syscall(() -> assertEquals(GState.SYSCALL, g.g().state()));
                assertNull(g.m().p);
              }
            });
    for (int i = 0; i < 10; i++) {
      rig.awaitParked(detached, WaitReason.PARK);
      rig.scheduler.waits().givePermit(detached);
    }
    rig.joinAll();
    assertEquals(10, rounds);
    assertEquals(1, rig.count(Counter.HANDOFFS));
    assertEquals(11, rig.count(Counter.SYSCALLS));
  }

  @Test
  void itsSocketIsWatchedThoughEveryPIsIdle() {
    start(2, SLICE, true, 2);
    rig.attachPoller();
    TestFiber reader =
        dedicated(
            g -> {
              g.sleep(10 * SLICE);
              rig.awaitEdge(g, FD, false, Scheduler.NEVER);
            });
    rig.awaitParked(reader, WaitReason.IO);
    rig.poller.edge(FD, false);
    rig.join(reader);
    assertEquals(1, rig.count(Counter.NETPOLL_WAKEUPS));
  }

  @ParameterizedTest(name = "async={0} on {1} CPUs")
  @CsvSource({"false, 1", "true, 2"})
  void aBoundThatTheUserAskedForHolds(boolean async, int cpus) {
    start(1, SLICE, async, cpus);
    rig.join(
        dedicated(
            g -> {
              g.sleep(MS);
              g.syscall(() -> {});
              assertTrue(g.m().hasLoan());
            }));
    assertEquals(0, rig.ledger.startsWithoutP.get());
  }

  @Test
  void aStopOfTheWorldHoldsDetachedGsThatRunOrWake() {
    start(1, SLICE, true, 1);
    for (boolean sleeps : new boolean[] {false, true}) {
      dedicated(
          g -> {
            g.sleep(1);
            while (true) {
              rounds++;
              if (sleeps) {
                g.sleep(MS);
              } else {
                g.busyFor(MS / 10);
              }
            }
          });
    }
    platform.pause(10 * SLICE);
    rig.scheduler.stopTheWorld(
        () -> {
          int before = rounds;
          platform.pause(SLICE);
          assertEquals(before, rounds);
        });
    int starts = rig.ledger.startsWithoutP.get();
    rig.await("the sleeper is detached again", () -> rig.ledger.startsWithoutP.get() > starts + 5);
  }

  @ParameterizedTest(name = "in system calls: {0}")
  @ValueSource(booleans = {false, true})
  void shortStallsOverlap(boolean inSyscall) {
    start(2, SLICE, true, 2);
    for (int i = 0; i < 32; i++) {
      rig.go(
          g -> {
            for (int left = 200; left > 0; left--) {
              company += ++underWay;
              if (inSyscall) {
                g.syscall(() -> g.stall(MS / 5));
              } else {
                g.stall(MS / 5);
              }
              underWay--;
              g.sleep(1);
            }
          });
    }
    rig.joinAll();
    assertTrue(company > 20 * 32 * 200, company / (32 * 200) + " stalls were under way at a time");
  }

  @Test
  void aGThatNoLongerStallsGivesUpItsM() {
    start(1, SLICE, true, 1);
    boolean[] over = {false};
    rig.go(g -> yieldUntil(g, () -> over[0]));
    TestFiber staller =
        rig.go(
            g -> {
              while (g.m().detachedUntil == 0) {
                g.syscall(() -> g.stall(MS));
              }
              g.awaitPermit();
              assertTrue(g.m().hasLoan());
            });
    rig.await("it waits on its M", () -> staller.g().sleepsOn != null);
    over[0] = true;
    rig.await(
        "it has left", () -> staller.g().sleepsOn == null && staller.waitsFor(WaitReason.PARK));
    rig.scheduler.waits().givePermit(staller);
    rig.joinAll();
  }

  @Test
  void aCallThatComputesKeepsItsP() {
    start(1, SLICE, true, 1);
    rig.join(
        rig.go(
            g -> {
              rig.go(waiting -> {});
              g.syscall(() -> platform.pause(SLICE / 2));
            }));
    assertEquals(0, rig.count(Counter.HANDOFFS));
  }

  @Test
  void aGThatLostItsPInOneCallFinishesAShortTurnWithoutQueueing() {
    start(1, SLICE, true, 1);
    rig.join(
        rig.go(
            g -> {
              rig.go(other -> yieldUntil(other, g::isDone));
              g.syscall(() -> g.stall(SLICE));
              assertFalse(g.m().hasLoan());
              assertEquals(0, rig.ledger.stops(SwitchReason.NO_P));
              g.syscall(() -> platform.pause(SLICE / 5));
              assertTrue(g.m().hasLoan());
            }));
  }

  private void yieldUntil(TestFiber g, BooleanSupplier done) {
    while (!done.getAsBoolean()) {
      platform.pause(MS / 10);
      g.giveWay(SwitchReason.GOSCHED);
    }
  }

  private TestFiber dedicated(Consumer<TestFiber> body) {
    return rig.go(
        g -> {
          g.dedicateOsThread();
          body.accept(g);
        });
  }

  private void start(int procs, long slice, boolean async, int cpus) {
    platform.cpus = cpus;
    platform.hasCpuClocks = true;
    rig = new Rig(platform, new Config(procs, slice, async, 1_000));
  }
}
