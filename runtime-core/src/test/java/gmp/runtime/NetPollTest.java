package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Waits for descriptors, and the M that sleeps in the poll. */
class NetPollTest extends SchedulerTestBase {
  private static final int FD = 3;

  @BeforeEach
  void startWithAPoller() {
    start(2);
    rig.attachPoller();
  }

  private TestFiber waiter(int fd, boolean write) {
    TestFiber waiter = rig.go(g -> rig.awaitEdge(g, fd, write, Scheduler.NEVER));
    rig.awaitParked(waiter, WaitReason.IO);
    return waiter;
  }

  @Test
  void netpollBreak() {
    TestFiber sleeper = rig.go(g -> g.sleep(Rig.HOUR));
    rig.await("an M is in a long poll", () -> rig.poller.blockedFor > 600_000);
    sleepRepeatedly(3);
    assertTrue(rig.poller.breaks.get() > 0);
    sleeper.interrupted = true;
    scheduler.waits().wake(sleeper);
  }

  @Test
  void resizingMakesNoMoreBatches() {
    int shared = rig.poller.batches.get();
    for (int round = 0; round < 5; round++) {
      scheduler.resize(1);
      scheduler.resize(3);
      TestFiber reader = waiter(FD, false);
      rig.poller.edge(FD, false);
      rig.join(reader);
    }
    assertEquals(shared, rig.poller.batches.get());
  }

  @Test
  void anEdgeWakesOnlyItsOwnDirection() {
    TestFiber reader = waiter(FD, false);
    TestFiber writer = waiter(FD, true);
    rig.poller.edge(FD, true);
    rig.join(writer);
    assertTrue(reader.waitsFor(WaitReason.IO));
    rig.poller.edge(FD, false);
    rig.join(reader);
    rig.awaitCount(Counter.NETPOLL_WAKEUPS, 2);
    assertEquals(1, rig.poller.watches.get());
    assertFalse(scheduler.netPoll().hasWaiters());
  }

  @Test
  void anEdgeBeforeTheWaitIsKept() throws IOException {
    scheduler.netPoll().open(FD, rig);
    TestFiber other = waiter(FD + 1, false);
    rig.poller.edge(FD, false);
    rig.poller.edge(FD + 1, false);
    rig.join(other);
    rig.go(g -> rig.awaitEdge(g, FD, false, Scheduler.NEVER));
  }

  @Test
  void aShortReadProvesNothingOnceAnEdgeOrAnEndHasCome() {
    PollDescriptor refilled = rig.open(FD);
    PollDescriptor ended = rig.open(FD + 1);
    TestFiber reader = waiter(FD + 1, false);
    rig.poller.edge(FD, false);
    rig.poller.hangUp(FD + 1);
    rig.join(reader);
    for (PollDescriptor descriptor : List.of(refilled, ended)) {
      descriptor.noteRead(1, 2);
      assertFalse(descriptor.expectsNothing());
    }
  }

  @Test
  void aDeadlineOrACloseEndsTheWait() {
    rig.join(rig.go(g -> rig.awaitEdge(g, FD, false, scheduler.deadlineAfter(Rig.MS))));
    waiter(FD + 1, false);
    scheduler.netPoll().release(FD + 1, false);
  }

  @Test
  void sysmonPollsWhileEveryPIsBusy() {
    hog();
    hog();
    TestFiber reader = waiter(FD, false);
    rig.poller.edge(FD, false);
    rig.join(reader);
  }

  @Test
  void someoneStillPollsAfterTheLastPIsHandedOff() {
    TestFiber reader = waiter(FD, false);
    rig.go(
        g ->
            g.blockingSyscall(
                () -> {
                  rig.poller.edge(FD, false);
                  g.deafUntil(reader::isDone);
                }));
  }

  @Test
  void moreEdgesThanOneBatchAllArrive() {
    int count = 2 * Poller.BATCH_SIZE + 20;
    for (int i = 0; i < count; i++) {
      int fd = i;
      rig.go(g -> rig.awaitEdge(g, fd, false, Scheduler.NEVER));
    }
    rig.await("all wait", () -> rig.ledger.stops(SwitchReason.PARK) == count);
    IntStream.range(0, count).forEach(fd -> rig.poller.edge(fd, false));
  }

  @Test
  void aSlowRegistrationHoldsUpNoOther() throws IOException {
    rig.poller.duringNextWatch.set(
        () -> {
          TestFiber other = waiter(FD + 1, false);
          rig.poller.edge(FD + 1, false);
          rig.join(other);
        });
    scheduler.netPoll().open(FD, rig);
    assertEquals(2, rig.poller.watches.get());
  }

  @Test
  void aFailedRegistrationEndsTheWaitsThatReliedOnIt() throws IOException {
    List<TestFiber> waiters = new ArrayList<>();
    rig.poller.duringNextWatch.set(
        () -> {
          waiters.add(waiter(FD, false));
          waiters.add(waiter(FD, true));
          throw new IOException("too many watches");
        });
    assertThrows(IOException.class, () -> scheduler.netPoll().open(FD, rig));
    waiters.forEach(rig::join);
    scheduler.netPoll().open(FD, rig);
    assertEquals(2, rig.poller.watches.get());
  }

  @Test
  void aReusedNumberIsRegisteredAgain() throws IOException {
    NetPoll netPoll = scheduler.netPoll();
    PollDescriptor first = netPoll.open(FD, rig);
    assertSame(first, netPoll.open(FD, rig));
    PollDescriptor second = netPoll.open(FD, this);
    assertNotSame(first, second);
    netPoll.forget(FD);
    assertNotSame(second, netPoll.open(FD, this));
    assertEquals(3, rig.poller.watches.get());
  }
}
