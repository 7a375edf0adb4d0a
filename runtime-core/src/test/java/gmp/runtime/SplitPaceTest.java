package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** How often thieves may split a brisk chain from its ring. */
class SplitPaceTest {
  private static final long LOOK = 50_000;

  private final SplitPace pace = new SplitPace();
  private long now = 1;

  /** Looks as a thief would until it may steal, and returns the microseconds that that took. */
  private long awaitTheft() {
    long start = now;
    do {
      now += LOOK;
    } while (!pace.tryBegin(now));
    return (now - start) / 1000;
  }

  @Test
  void theftsThatDoNotLastAreSpacedOutToAMillisecond() {
    List<Long> waits = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      waits.add(awaitTheft());
    }
    assertEquals(List.of(50L, 50L, 100L, 200L, 400L, 800L, 1000L, 1000L), waits);
  }

  @Test
  void aTheftThatLastsEndsTheSpacing() {
    for (int i = 0; i < 8; i++) {
      awaitTheft();
    }
    now += SplitPace.LONGEST_GAP + SplitPace.RELAPSE;
    assertTrue(pace.tryBegin(now));
    assertTrue(pace.tryBegin(now));
  }
}
