package gmp;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.SplittableRandom;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The lane on real CPUs, where a value comes just as its receiver gives up. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LaneTest {
  private static final int MIN_TRIES = 50_000;

  /** On one CPU, the two meet only as a time slice ends. */
  private static final int MIN_VALUES = 100;

  @Test
  void eachValueThatIsSentArrivesOnceAndInOrder() throws Exception {
    Chan<Integer> channel = new Chan<>();
    Lane lane = channel.lane();

    FutureTask<Integer> sender =
        new FutureTask<>(
            () -> {
              SplittableRandom random = new SplittableRandom(1);
              int value = 0;
              for (int tries = 0; tries < MIN_TRIES || value < MIN_VALUES; tries++) {
                for (int pause = random.nextInt(40); pause > 0; pause--) {
                  Thread.onSpinWait();
                }
                channel.laneOpen = true;
                value += lane.send(channel, value) ? 1 : 0;
              }
              return value;
            });
    new Thread(sender).start();
    int received = 0;
    while (!sender.isDone()) {
      channel.laneOpen = true;
      Object value = lane.receive(channel);
      if (value != null) {
        assertEquals(received++, value);
      }
    }
    assertEquals(sender.get(), received);
  }
}
