package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** States that random programs seldom reach, each set up by hand and run under several seeds. */
@ParameterizedClass(name = "seed {0}")
@ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RareStateTest {
  private static final int FD = 3;

  @Parameter long seed;

  private Rig start(int procs, int maxThreads) {
    return new Rig(new SimulatedPlatform(seed), new Config(procs, Rig.HOUR, false, maxThreads));
  }

  @Test
  void anIdlePsTimerFiresAfterTheSleeperHasLeftToBlock() {
    try (Rig rig = start(2, 10)) {
      rig.attachPoller();
      AtomicReference<TestFiber> sleeper = new AtomicReference<>();
      TestFiber reader =
          rig.go(
              g -> {
                sleeper.set(rig.go(other -> other.sleep(50 * Rig.MS)));
                g.deafUntil(() -> sleeper.get().waitsFor(WaitReason.SLEEP));
                rig.platform.pause(Rig.MS);
                rig.awaitEdge(g, FD, false, Scheduler.NEVER);
                g.blockingSyscall(() -> rig.platform.pause(200 * Rig.MS));
              });
      rig.awaitParked(reader, WaitReason.IO);
      rig.awaitIdle();
      rig.poller.edge(FD, false);
      rig.joinAll();
    }
  }

  @Test
  void theMThatSleepsInThePollIsUsedAtTheThreadLimit() {
    try (Rig rig = start(1, 1)) {
      rig.attachPoller();
      rig.go(g -> rig.awaitEdge(g, FD, false, Scheduler.NEVER));
      rig.await("the only M polls", () -> rig.poller.blockedFor < 0);
      rig.join(rig.go(g -> {}));
    }
  }

  @Test
  void aRestartSpreadsTheWorkThatOnePHas() {
    try (Rig rig = start(4, 10)) {
      rig.go(
          parent -> {
            IntStream.range(0, 20).forEach(i -> rig.go(g -> rig.platform.pause(5 * Rig.MS)));
            rig.scheduler.stopTheWorld(() -> {});
            rig.platform.pause(5 * Rig.MS);
          });
      rig.joinAll();
    }
  }

  @Test
  void aGHasAPAgainAfterItsActionThrowsInAStoppedWorld() {
    try (Rig rig = start(1, 10)) {
      Runnable failing =
          () -> {
            throw new IllegalStateException();
          };
      rig.go(
          g -> {
            assertThrows(IllegalStateException.class, () -> rig.scheduler.stopTheWorld(failing));
            assertTrue(g.m().hasLoan());
          });
      rig.joinAll();
    }
  }

  /** Sysmon is held up between reading a P and revoking its loan, while that P is replaced. */
  @Test
  void sysmonDoesNotTakeANewPForARemovedOne() {
    try (Rig rig = start(2, 10)) {
      rig.go(g -> replaceOwnPUnderSysmon(rig, g));
      rig.joinAll();
    }
  }

  private static void replaceOwnPUnderSysmon(Rig rig, TestFiber g) {
    g.lockOsThread();
    moveToP1(rig, g);
    TestPlatform.Carrier thread = (TestPlatform.Carrier) g.m().thread;
    P old = g.m().p;
    AtomicBoolean held = new AtomicBoolean();
    AtomicBoolean replaced = new AtomicBoolean();
    thread.onInspection =
        () -> {
          if (old.watch.syscall != -1 && isOverdue(rig, old) && !held.getAndSet(true)) {
            rig.platform.pause(20 * Rig.MS);
            assertTrue(replaced.get());
          }
        };
    thread.blocked = true;
    g.deafUntil(held::get);
    rig.scheduler.resize(1);
    rig.scheduler.resize(2);
    moveToP1(rig, g);
    replaced.set(true);
    rig.platform.pause(40 * Rig.MS);
  }

  private static boolean isOverdue(Rig rig, P p) {
    return rig.scheduler.coarseNow() - p.watch.syscallSeen >= 10 * Rig.MS;
  }

  /** Leaves P 0 to another G until {@code g} finds itself on P 1. */
  private static void moveToP1(Rig rig, TestFiber g) {
    rig.platform.pause(Rig.MS);
    while (g.m().p.id != 1) {
      rig.go(other -> rig.platform.pause(Rig.MS));
      g.giveWay(SwitchReason.GOSCHED);
      rig.platform.pause(2 * Rig.MS);
    }
  }
}
