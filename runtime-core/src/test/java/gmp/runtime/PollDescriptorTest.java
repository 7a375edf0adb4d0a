package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

/** When a stream's reader waits without trying first. */
class PollDescriptorTest {
  private static final int BUFFER = 100;
  private static final int NOTHING = -2;

  private final PollDescriptor stream = new PollDescriptor(this);

  /** Reads short messages, and returns how many reads were left out. */
  private int receive(int messages, boolean alreadyThere) {
    int skipped = 0;
    for (int i = 0; i < messages; i++) {
      if (stream.expectsNothing()) {
        skipped++;
      } else if (!alreadyThere) {
        stream.noteRead(NOTHING, BUFFER);
      }
      stream.noteRead(1, BUFFER);
    }
    return skipped;
  }

  @Test
  void onlyAShortReadShowsThatTheStreamIsEmpty() {
    assertFalse(stream.expectsNothing());
    stream.noteRead(1, BUFFER);
    assertTrue(stream.expectsNothing());
    assertFalse(stream.expectsNothing(), "a wait that timed out has shown nothing");
    for (int count : new int[] {NOTHING, -1, BUFFER}) {
      stream.noteRead(count, BUFFER);
      assertFalse(stream.expectsNothing());
    }
  }

  @Test
  void knownDataIsReadAtOnce() {
    stream.noteRead(1, BUFFER);
    stream.noteData();
    assertFalse(stream.expectsNothing());
  }

  @Test
  void requestsAndAnswersLeaveOutNearlyEveryFailingRead() {
    int skipped = receive(1000, false);
    assertTrue(skipped > 970 && skipped < 999, skipped + " left out");
  }

  @Test
  void aStreamThatKeepsAheadSoonStopsWaitingFirst() {
    receive(1000, false);
    assertTrue(receive(100, true) <= 64);
    assertEquals(0, receive(1000, true));
    assertTrue(receive(100, false) > 90, "and starts again");
  }
}
