package gmp.runtime;

import static gmp.runtime.Rig.MS;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whether a G that is woken at a rendezvous runs before its waker goes on, on a fake clock. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SAME_THREAD)
class RendezvousTest {
  private int meetings;
  private int prompt;

  @ParameterizedTest(name = "back after {0} us: {1} of 10")
  @CsvSource({"0, 9", "500, 0"})
  void onlyAGThatGainedNothingFromItsLastMeetingDoes(int micros, int expected) {
    SimulatedPlatform platform = new SimulatedPlatform(1);
    try (Rig rig = new Rig(platform, new Config(1, Rig.HOUR, false, 10))) {
      Courtesies courtesies = rig.scheduler.courtesies();
      TestFiber waiter =
          rig.go(
              g -> {
                while (true) {
                  courtesies.awaitsPartner(g);
                  g.awaitPermit();
                  courtesies.metPartner(g);
                  meetings++;
                  platform.pause(micros * 1_000L);
                }
              });
      rig.join(
          rig.go(
              g -> {
                for (int round = 1; round <= 10; round++) {
                  g.sleep(3 * MS);
                  courtesies.unpark(waiter);
                  prompt += meetings == round ? 1 : 0;
                }
              }));
      assertEquals(expected, prompt);
    }
  }
}
