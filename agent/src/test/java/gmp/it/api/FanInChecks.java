package gmp.it.api;

import static java.lang.Thread.State.WAITING;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.Chan;
import gmp.Select;
import gmp.testing.Check;
import gmp.testing.Task;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/** One busy select that receives from several senders. */
final class FanInChecks {
  private static final int MESSAGES = 20_000;

  private FanInChecks() {}

  @Check(seconds = 60)
  static void everySenderGetsItsValuesThroughInOrder() throws Exception {
    FanIn fanIn = new FanIn(4);
    while (Arrays.stream(fanIn.received).anyMatch(count -> count < MESSAGES / 4)) {
      fanIn.select.run();
    }
    fanIn.closeAndCompare();
  }

  @Check(seconds = 60)
  static void otherCasesAndOtherThreadsAreServedMeanwhile() throws Exception {
    FanIn fanIn = new FanIn(2);
    Chan<Integer> rare = new Chan<>();
    Chan<Integer> buffered = new Chan<>(1);
    Chan<Integer> outgoing = new Chan<>();
    AtomicInteger served = new AtomicInteger();
    fanIn
        .select
        .receive(rare, served::addAndGet)
        .receive(buffered, served::addAndGet)
        .send(outgoing, 1, served::incrementAndGet)
        .timeout(Duration.ofHours(1), () -> {});
    Task visitor =
        Task.start(
            () -> {
              for (int visit = 0; visit < 10; visit++) {
                Thread.sleep(10);
                rare.send(1);
                buffered.send(1);
                assertEquals(1, outgoing.receive());
              }
            });
    while (served.get() < 30) {
      fanIn.select.run();
    }
    visitor.join();
    fanIn.closeAndCompare();
  }

  @Check(seconds = 60)
  static void sendersWaitOnceTheSelectHasStopped() throws Exception {
    FanIn fanIn = new FanIn(3);
    for (int pause = 0; pause < 5; pause++) {
      fanIn.run(MESSAGES / 2);
      for (Task sender : fanIn.senders) {
        sender.awaitState(WAITING);
      }
    }
    fanIn.closeAndCompare();
  }

  @Check(seconds = 60)
  static void anInterruptEndsTheSelectOnceTheSendersHaveStopped() throws Exception {
    FanIn fanIn = new FanIn(3);
    Task receiver =
        Task.start(
            () -> {
              fanIn.run(MESSAGES);
              fanIn.stopped.set(true);
              Thread.currentThread().interrupt();
              assertThrows(CancellationException.class, () -> fanIn.run(Integer.MAX_VALUE));
              assertTrue(Thread.interrupted());
            });
    receiver.join();
    fanIn.closeAndCompare();
  }

  /** Senders that count upwards, each on a channel of its own. */
  private static final class FanIn {
    final Select select = new Select();
    final List<Chan<Integer>> channels = new ArrayList<>();
    final AtomicBoolean stopped = new AtomicBoolean();
    final List<Task> senders;
    final int[] sent;
    final int[] received;

    FanIn(int width) {
      sent = new int[width];
      received = new int[width];
      for (int i = 0; i < width; i++) {
        int index = i;
        channels.add(new Chan<>());
        select.receive(channels.get(i), value -> assertEquals(received[index]++, value));
      }
      senders = Task.startMany(width, this::sendUntilClosed);
    }

    private void sendUntilClosed(int index) {
      Chan<Integer> channel = channels.get(index);
      try {
        for (; !stopped.get(); sent[index]++) {
          channel.send(sent[index]);
        }
      } catch (IllegalStateException refused) {
        assertTrue(channel.isClosed());
      }
    }

    void run(int times) {
      for (int i = 0; i < times; i++) {
        select.run();
      }
    }

    void closeAndCompare() throws Exception {
      channels.forEach(Chan::close);
      Task.joinAll(senders);
      assertEquals(Arrays.toString(sent), Arrays.toString(received));
    }
  }
}
