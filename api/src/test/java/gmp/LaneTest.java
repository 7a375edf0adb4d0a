package gmp;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.SplittableRandom;
import java.util.concurrent.FutureTask;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Lanes and funnels on real CPUs, where one side comes just as the other gives up. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LaneTest {
  private static final int MIN_TRIES = 50_000;

  /** On one CPU, the two meet only as a time slice ends. */
  private static final int MIN_VALUES = 100;

  @Test
  void eachValueThatIsSentArrivesOnceAndInOrder() throws Exception {
    Chan<Integer> channel = new Chan<>();
    Lane lane = channel.lane();
    race(
        () -> channel.laneOpen = true,
        value -> lane.send(channel, value),
        () -> lane.receive(channel));
  }

  @Test
  void soDoesEachThatIsSentToAFunnel() throws Exception {
    Chan<Integer> channel = new Chan<>();
    Funnel funnel = new Funnel();
    race(
        () -> funnel.open(null),
        value -> funnel.send(channel, value),
        () -> {
          Funnel.Parcel parcel = funnel.receive();
          return parcel == null ? null : parcel.value;
        });
  }

  /** Without the agent, a spell ends at the first try that meets nobody. */
  private static void race(Runnable reopen, IntPredicate send, Supplier<Object> receive)
      throws Exception {
    FutureTask<Integer> sender =
        new FutureTask<>(
            () -> {
              SplittableRandom random = new SplittableRandom(1);
              int value = 0;
              for (int tries = 0; tries < MIN_TRIES || value < MIN_VALUES; tries++) {
                pause(random);
                reopen.run();
                value += send.test(value) ? 1 : 0;
              }
              return value;
            });
    new Thread(sender).start();
    SplittableRandom random = new SplittableRandom(2);
    int received = 0;
    while (!sender.isDone()) {
      pause(random);
      reopen.run();
      Object value = receive.get();
      if (value != null) {
        assertEquals(received++, value);
      }
    }
    assertEquals(sender.get(), received);
  }

  private static void pause(SplittableRandom random) {
    for (int left = random.nextInt(60); left > 0; left--) {
      Thread.onSpinWait();
    }
  }
}
