package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A spinning M keeps producers from waking others, so it must find their Gs. The clock is fake. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SpinnerTest {
  private final SimulatedPlatform platform = new SimulatedPlatform(1);
  private final AtomicBoolean over = new AtomicBoolean();

  /** The {@link IdlenessAudit} is the judge of how long the child waits. */
  @Test
  void runnextChainsDoNotDistractItFromAGThatWaits() {
    try (Rig rig = new Rig(platform, new Config(32, Rig.HOUR, false, 100))) {
      for (int pair = 0; pair < 24; pair++) {
        var unused = new PingPong(rig, g -> {}, over::get);
      }
      rig.go(
          parent -> {
            parent.sleep(Rig.MS);
            rig.go(child -> over.set(true));
            parent.deafUntil(over::get);
          });
      rig.joinAll();
      assertEquals(0, rig.count(Counter.PREEMPTIONS));
    }
  }

  @Test
  void theAuditNoticesOneThatFindsNothing() {
    AssertionError failure =
        assertThrows(
            AssertionError.class,
            () -> {
              try (Rig rig = new Rig(platform, new Config(2, Rig.HOUR, false, 100))) {
                rig.scheduler.dispatcher.becomeSpinning(new M(-1));
                rig.join(rig.go(g -> {}));
              }
            });
    assertTrue(failure.getMessage().contains("which no M is taking"), failure::getMessage);
  }
}
