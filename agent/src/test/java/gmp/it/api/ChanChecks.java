package gmp.it.api;

import static java.lang.Thread.State.WAITING;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.Chan;
import gmp.Gmp;
import gmp.Select;
import gmp.testing.Check;
import gmp.testing.Task;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.function.Executable;

/** What channels and selects do, with the agent or without. */
final class ChanChecks {
  private static final Duration BRIEF = Duration.ofMillis(20);

  private ChanChecks() {}

  @Check
  static void anUnbufferedSendWaitsForItsReceive() throws Exception {
    Chan<String> channel = new Chan<>();
    assertFalse(channel.trySend("nobody"));
    Task sender = Task.start(() -> channel.send("hello")).awaitState(WAITING);
    assertEquals(0, channel.size());
    assertEquals("hello", channel.tryReceive());
    sender.join();
  }

  @Check
  static void aValueGoesStraightToAWaitingReceiver() throws Exception {
    Chan<Integer> channel = new Chan<>(1);
    Task receiver = Task.start(() -> assertEquals(1, channel.receive())).awaitState(WAITING);
    channel.send(1);
    assertNull(channel.tryReceive());
    receiver.join();
  }

  @Check
  static void waitingSendersFollowTheBufferInOrder() throws Exception {
    Chan<Integer> channel = new Chan<>(2);
    channel.send(0);
    channel.send(1);
    for (int value : List.of(2, 3, 4)) {
      Task.start(() -> channel.send(value)).awaitState(WAITING);
    }
    for (int expected = 0; expected < 5; expected++) {
      assertEquals(expected, channel.tryReceive());
    }
  }

  @Check
  static void aLargeBufferGrowsInOrderToExactlyItsCapacity() {
    Chan<Integer> channel = new Chan<>(1000);
    int sent = 0;
    int received = 0;
    while (channel.trySend(sent)) {
      if (++sent % 3 == 0) {
        assertEquals(received++, channel.receive());
      }
    }
    assertEquals(1000, channel.size());
    channel.close();
    for (int value : channel) {
      assertEquals(received++, value);
    }
    assertEquals(sent, received);
    assertTrue(new Chan<Integer>(Integer.MAX_VALUE).trySend(1));
  }

  @Check
  static void closeWakesEveryone() throws Exception {
    Chan<Integer> empty = new Chan<>();
    Chan<Integer> full = new Chan<>(1);
    full.send(1);
    List<Task> waiting = new ArrayList<>(Task.startMany(3, i -> assertNull(empty.receive())));
    waiting.addAll(Task.startMany(3, i -> misuse("send on closed channel", () -> full.send(i))));
    for (Task task : waiting) {
      task.awaitState(WAITING);
    }
    empty.close();
    full.close();
    Task.joinAll(waiting);
    assertTrue(full.isClosed() && !full.isDrained());
    assertEquals(1, full.receive());
    assertTrue(full.isDrained());
    assertThrows(NoSuchElementException.class, full.iterator()::next);
  }

  @Check
  static void misuseIsNamed() {
    Chan<Integer> channel = new Chan<>(1);
    assertThrows(NullPointerException.class, () -> channel.send(null));
    assertThrows(NullPointerException.class, () -> new Select().send(channel, null, () -> {}));
    assertThrows(IllegalArgumentException.class, () -> new Chan<>(-1));
    channel.close();
    misuse("close of closed channel", channel::close);
    misuse("send on closed channel", () -> channel.trySend(1));
    misuse("send on closed channel", new Select().send(channel, 1, () -> {})::run);
    Select select = new Select().orElse(() -> {});
    misuse("multiple defaults or time-outs in select", () -> select.timeout(BRIEF, () -> {}));
  }

  @Check
  static void aTimeOutLeavesNothingBehind() {
    Chan<Integer> channel = new Chan<>();
    long start = System.nanoTime();
    assertFalse(channel.trySend(1, BRIEF));
    assertNull(channel.tryReceive(BRIEF));
    assertEquals(1, new Select().send(channel, 2, () -> {}).timeout(BRIEF, () -> {}).run());
    assertTrue(System.nanoTime() - start >= 3 * BRIEF.toNanos());
    assertNull(channel.tryReceive(Duration.ofSeconds(-1)));
    assertFalse(channel.trySend(3));
    Gmp.go(() -> channel.send(4));
    assertEquals(4, channel.tryReceive(ChronoUnit.FOREVER.getDuration()));
  }

  @Check
  static void anInterruptCancelsAWaitAndIsKept() throws Exception {
    Chan<Integer> channel = new Chan<>();
    List<Executable> waits =
        List.of(
            () -> channel.send(1),
            channel::receive,
            () -> channel.tryReceive(Duration.ofHours(1)),
            new Select().send(channel, 1, () -> {}).receive(channel, value -> {})::run,
            new Select()::run);
    for (Executable wait : waits) {
      Task waiter =
          Task.start(
              () -> {
                assertThrows(CancellationException.class, wait);
                assertTrue(Thread.currentThread().isInterrupted());
                assertThrows(CancellationException.class, wait);
                assertTrue(new Chan<Integer>(1).trySend(1, BRIEF));
              });
      Task.until(() -> waiter.thread().getState() != Thread.State.RUNNABLE);
      waiter.interruptAndJoin();
      assertNull(channel.tryReceive());
      assertFalse(channel.trySend(2));
    }
  }

  /** Fixed priority or rotation fails this; chance does less than once in 10^15 runs. */
  @Check
  static void selectChoosesEvenlyAmongReadyCases() {
    Chan<Integer> closed = new Chan<>();
    closed.close();
    Chan<Integer> idle = new Chan<>();
    Select select = new Select().receive(idle, value -> {}).receive(null, value -> {});
    for (int i = 0; i < 3; i++) {
      select.receive(closed, value -> assertNull(value));
    }
    int[][] pairs = new int[5][5];
    for (int i = 0, last = select.run(); i < 90_000; i++) {
      int next = select.run();
      pairs[last][next]++;
      last = next;
    }
    for (int pair = 0; pair < 9; pair++) {
      assertEquals(10_000, pairs[2 + pair / 3][2 + pair % 3], 1_200);
    }
  }

  @Check
  static void aWaitingSelectDoesExactlyOneCase() throws Exception {
    Chan<Integer> in = new Chan<>();
    Chan<Integer> out = new Chan<>();
    List<Integer> got = new ArrayList<>();
    Select select = new Select().receive(in, got::add).send(out, 7, () -> got.add(-1));

    Task task = Task.start(() -> assertEquals(0, select.run())).awaitState(WAITING);
    in.send(5);
    assertNull(out.tryReceive());
    task.join();

    task = Task.start(() -> assertEquals(1, select.run())).awaitState(WAITING);
    assertEquals(7, out.receive());
    assertFalse(in.trySend(6));
    task.join();

    task = Task.start(() -> misuse("send on closed channel", select::run)).awaitState(WAITING);
    out.close();
    task.join();
    assertEquals(List.of(5, -1), got);
  }

  @Check
  static void aSelectDoesNotTalkToItself() {
    Chan<Integer> channel = new Chan<>();
    Select both = new Select().send(channel, 1, () -> {}).receive(channel, value -> {});
    assertEquals(2, both.timeout(BRIEF, () -> {}).run());
  }

  /** Selects in opposite orders, with time-outs that race the hand-offs. */
  @Check(seconds = 60)
  static void everyValueArrivesExactlyOnce() throws Exception {
    int each = 2_000;
    List<Chan<Integer>> channels = List.of(new Chan<>(0), new Chan<>(1), new Chan<>(0));
    AtomicIntegerArray arrivals = new AtomicIntegerArray(4 * each);
    List<Task> receivers =
        Task.startMany(
            4,
            id -> {
              Select select = new Select().timeout(Duration.ofNanos(20_000), () -> {});
              for (int i = 0; i < 3; i++) {
                select.receive(
                    channels.get(id % 2 == 0 ? i : 2 - i),
                    value -> {
                      if (value != null) {
                        arrivals.incrementAndGet(value);
                      }
                    });
              }
              while (!channels.stream().allMatch(Chan::isDrained)) {
                select.run();
              }
            });
    Task.joinAll(
        Task.startMany(
            4,
            id -> {
              for (int value = id * each; value < (id + 1) * each; value++) {
                if (!channels.get(value % 3).trySend(value, Duration.ofNanos(value % 5_000))) {
                  new Select()
                      .send(channels.get(2), value, () -> {})
                      .send(channels.get(id % 2), value, () -> {})
                      .run();
                }
              }
            }));
    channels.forEach(Chan::close);
    Task.joinAll(receivers);
    assertEquals(0, IntStream.range(0, 4 * each).filter(i -> arrivals.get(i) != 1).count());
  }

  @Check(seconds = 60)
  static void aLongExchangeLosesNothingAndEndsAtAnInterruptOrAClose() throws Exception {
    Chan<Integer> requests = new Chan<>();
    Chan<Integer> answers = new Chan<>();
    AtomicInteger answered = new AtomicInteger();
    Task server =
        Task.start(
            () -> {
              for (int request : requests) {
                answers.send(request + 1);
              }
            });
    Executable asks =
        () -> {
          for (int i = 0; ; i++) {
            requests.send(i);
            assertEquals(i + 1, answers.receive());
            answered.lazySet(i);
          }
        };
    Task client = Task.start(() -> assertThrows(CancellationException.class, asks));
    while (answered.get() < 100_000) {
      Thread.sleep(20);
    }
    client.interruptAndJoin();
    requests.close();
    while (server.thread().isAlive()) {
      var unusedLastAnswer = answers.tryReceive(BRIEF);
    }
    server.join();
  }

  @Check(seconds = 60)
  static void trySendFindsAWaitingReceiverOnABusyChannel() throws Exception {
    Chan<Integer> channel = new Chan<>();
    AtomicInteger received = new AtomicInteger();
    trySendBetweenBursts(channel, received, () -> received.set(channel.receive()));
  }

  @Check(seconds = 60)
  static void trySendFindsAWaitingSelectOnABusyChannel() throws Exception {
    Chan<Integer> channel = new Chan<>();
    AtomicInteger received = new AtomicInteger();
    Select select = new Select().receive(channel, received::set).receive(new Chan<>(), v -> {});
    trySendBetweenBursts(channel, received, select::run);
  }

  /** Sends 1, 2, 3 and so on, of which {@code receiveOne} stores the next in {@code received}. */
  private static void trySendBetweenBursts(
      Chan<Integer> channel, AtomicInteger received, Runnable receiveOne) throws Exception {
    int burst = 100;
    int last = 200 * burst;
    Task receiver =
        Task.start(
            () -> {
              for (int value = 1; value <= last; value++) {
                receiveOne.run();
                assertEquals(value, received.get());
              }
            });
    for (int value = 1; value <= last; value++) {
      if (value % burst != 0) {
        channel.send(value);
      } else {
        // Until the receiver has stored the value before, its state may be that of its last wait.
        while (received.get() != value - 1 || receiver.thread().getState() != WAITING) {
          Thread.yield();
        }
        assertTrue(channel.trySend(value), "missed the receiver of " + value);
      }
    }
    receiver.join();
  }

  static void misuse(String message, Executable action) {
    assertEquals(message, assertThrows(IllegalStateException.class, action).getMessage());
  }
}
