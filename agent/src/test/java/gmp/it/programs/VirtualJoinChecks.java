package gmp.it.programs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Probe;
import gmp.testing.Task;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;

/** Joining a virtual thread, which from JDK 27 goes through its monitor. */
public final class VirtualJoinChecks {
  private VirtualJoinChecks() {}

  @Check(since = 21)
  static void aThreadEndsWhileAJoinerThatHasItsMonitorSleeps() throws Exception {
    CountDownLatch finish = new CountDownLatch(1);
    Thread virtual = Task.start(Virtual.threads(), finish::await).thread();
    synchronized (virtual) {
      virtual.join(1);
      assertTrue(virtual.isAlive());
      finish.countDown();
      Task.until(() -> !virtual.isAlive());
      Thread.sleep(20);
    }
    virtual.join();
  }

  @Check(since = 21, seconds = 60)
  static void aJoinedThreadHasEndedInEveryWay() throws Exception {
    ThreadFactory factory = Virtual.threads();
    Task.joinAll(
        Task.startMany(
            4,
            index -> {
              for (int i = 0; i < 1_000; i++) {
                Task task = Task.start(factory, Probe::assertGoroutine);
                task.join();
                assertFalse(task.thread().isAlive());
                assertEquals(Thread.State.TERMINATED, task.thread().getState());
                assertNull(task.thread().getThreadGroup());
                assertEquals(0, task.thread().getStackTrace().length);
              }
            }));
  }

  @Check(since = 27)
  static void aJoinLeavesThePermit() throws Exception {
    LockSupport.unpark(Thread.currentThread());
    Task.start(Virtual.threads(), () -> Thread.sleep(20)).join();
    LockSupport.park();
  }
}
