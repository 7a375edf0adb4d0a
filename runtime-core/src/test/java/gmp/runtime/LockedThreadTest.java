package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Gs that are locked to their OS threads. */
class LockedThreadTest extends SchedulerTestBase {
  @Test
  void yieldLockedProgress() {
    startWithoutSlices(1);
    rig.go(
        g -> {
          g.lockOsThread();
          while (!over.get()) {
            g.giveWay(SwitchReason.GOSCHED);
          }
        });
    sleepRepeatedly(5);
  }

  @Test
  void yieldLocked() {
    staysOnItsThread(
        g -> {
          g.giveWay(SwitchReason.GOSCHED);
          g.giveWay(SwitchReason.YIELD);
          g.sleep(Rig.MS / 10);
        });
  }

  @Test
  void blockLocked() {
    staysOnItsThread(
        g -> {
          rig.go(waker -> scheduler.waits().givePermit(g));
          g.awaitPermit();
        });
  }

  @Test
  void aLockedGComesBackFromAMonitor() {
    staysOnItsThread(g -> g.blockOnMonitor(() -> scheduler.waits().unblock(g)));
  }

  @Test
  void aLockedGComesBackFromASystemCall() {
    staysOnItsThread(g -> g.blockingSyscall(() -> rig.platform.pause(Rig.MS / 10)));
  }

  private void staysOnItsThread(Consumer<TestFiber> wait) {
    start(2);
    AtomicReference<M> reserved = new AtomicReference<>();
    for (int i = 0; i < 3; i++) {
      repeat(
          other -> {
            assertNotSame(reserved.get(), other.m());
            other.sleep(Rig.MS / 10);
          });
    }
    rig.join(
        rig.go(
            g -> {
              g.lockOsThread();
              reserved.set(g.m());
              for (int i = 0; i < 20; i++) {
                wait.accept(g);
                assertSame(reserved.get(), g.m());
              }
            }));
  }

  @Test
  void lockOsThreadNesting() {
    start(1);
    rig.go(
        g -> {
          g.unlockOsThread();
          assertFalse(g.g().isLocked());
          g.lockOsThread();
          g.lockOsThread();
          g.unlockOsThread();
          g.sleep(1);
          assertTrue(g.g().isLocked());
          g.unlockOsThread();
          assertFalse(g.g().isLocked());
          assertNull(g.g().boundM);
        });
  }

  @Test
  void lockOsThreadExit() {
    start(1);
    M left = exitLocked();
    rig.await("its thread ends", () -> ((TestPlatform.Carrier) left.thread).ended);
    assertFalse(scheduler.ms.all().contains(left));
  }

  @Test
  void lockOsThreadAvoidsStatePropagation() {
    start(2);
    Set<M> tainted = new HashSet<>();
    for (int i = 0; i < 20; i++) {
      assertTrue(tainted.add(exitLocked()));
      rig.join(
          rig.go(
              g -> {
                assertFalse(tainted.contains(g.m()));
                assertFalse(g.g().isLocked());
              }));
    }
  }

  private M exitLocked() {
    AtomicReference<M> used = new AtomicReference<>();
    rig.join(
        rig.go(
            g -> {
              g.lockOsThread();
              used.set(g.m());
            }));
    return used.get();
  }

  @Test
  void anAdoptedThreadQueuesForAPAndWaitsInPlace() {
    start(1);
    hog();
    TestFiber self = rig.fiber(g -> {});
    TestPlatform.Carrier thread = rig.platform.newThread("adopted", null, () -> {});
    rig.platform.current.set(thread);
    thread.m = scheduler.spawner().adopt(self, thread, true);
    assertSame(self, scheduler.currentFiber());
    self.sleep(Rig.MS);
    rig.go(g -> scheduler.waits().givePermit(self));
    self.awaitPermit();
    assertEquals(1, self.g().id());
    scheduler.spawner().abandon(thread.m);
    rig.platform.current.remove();
    assertNull(self.g());
    assertFalse(scheduler.ms.all().contains(thread.m));
  }
}
