package gmp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** When a lane opens and closes, on a fake clock. Times are nanoseconds for one receive. */
class PaceTest {
  private final Pace pace = new Pace();

  /** {@code nanoTime} may be negative. */
  private long now = -1_000_000;

  private long round;

  @Test
  void onlyABriskChannelTriesSpinningAndOnlyOnceARound() {
    assertFalse(pace.isDue(++round));
    switchAt(Pace.BRISK_NANOS + 1);
    assertFalse(pace.isDue(++round));
    switchAt(500);
    assertFalse(pace.isDue(round));
    assertTrue(pace.isDue(++round));
    assertFalse(pace.isDue(round));
  }

  @Test
  void aSpellThatSavesTimeLastsUntilSwitchingIsTimedAgain() {
    switchAt(500);
    assertTrue(spinAt(200) >= Pace.LONGEST_NANOS);
    assertFalse(pace.isDue(++round));
    switchAt(500);
    assertTrue(pace.isDue(++round));
  }

  @Test
  void oneThatSavesLittleEndsSoon() {
    switchAt(500);
    assertTrue(spinAt(480) < Pace.SUCCESS_NANOS);
  }

  @Test
  void onlyAFailureChangesTheWayOfSpinning() {
    boolean first = pace.spinsOnLoads();
    switchAt(500);
    spinAt(200);
    assertEquals(first, pace.spinsOnLoads());
    switchAt(500);
    spinAt(700);
    assertEquals(!first, pace.spinsOnLoads());
  }

  @Test
  void onePauseDoesNotMakeSwitchingSeemSlow() {
    switchAt(500);
    now += Pace.BATCH * 1_900L;
    pace.switchedBatch(now);
    assertTrue(spinAt(700) < Pace.SUCCESS_NANOS);
  }

  @Test
  void creditDoesNotPileUp() {
    switchAt(2_000);
    pace.begin(now);
    for (int i = 0; i < 1_000; i++) {
      pace.spunBatch(++now);
    }
    assertTrue(pace.hasCredit(now + Pace.PATIENCE_NANOS - 1));
    assertFalse(pace.hasCredit(now + Pace.PATIENCE_NANOS));
  }

  @Test
  void failuresSpaceSpellsOutUntilOneSucceeds() {
    List<Long> tried = new ArrayList<>();
    while (round < 200) {
      switchAt(500);
      if (pace.isDue(++round)) {
        tried.add(round);
        spinAt(round < 192 ? 700 : 200);
      }
    }
    assertEquals(List.of(1L, 2L, 4L, 8L, 16L, 32L, 64L, 128L, 192L, 193L), tried.subList(0, 10));
  }

  private void switchAt(long nanos) {
    for (int i = 0; i < 3; i++) {
      now += Pace.BATCH * nanos;
      pace.switchedBatch(now);
    }
  }

  /** Returns the length of the spell. */
  private long spinAt(long nanos) {
    long began = now;
    pace.begin(now);
    while (pace.hasCredit(now)) {
      now += Pace.BATCH * nanos;
      pace.spunBatch(now);
    }
    pace.end(now);
    return now - began;
  }
}
