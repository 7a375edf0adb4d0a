package gmp.agent.diagnostics.trace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.agent.viewer.Viewer;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FeedTest {
  private final Buffers buffers = new Buffers(2);

  @TempDir Path folder;

  @Test
  void moreThreadsThanBuffersLoseNothing() throws IOException {
    Feed feed = new Feed(Format.SIZE_LIMIT, Long.MAX_VALUE);
    List<Thread> threads =
        IntStream.range(0, 8).mapToObj(p -> new Thread(() -> steal(p - 1, 25_000))).toList();
    threads.forEach(Thread::start);
    while (threads.stream().anyMatch(Thread::isAlive)) {
      round(feed);
      Thread.yield();
    }
    round(feed);
    Viewer.Outcome outcome = written(feed);
    assertTrue(outcome.summary().contains("200,000 steals"), outcome.summary());
    assertEquals(List.of(), outcome.caveats());
  }

  @Test
  void theTraceEndsWithTheLastRoundThatFits() throws IOException {
    Feed feed = new Feed(20_000, Long.MAX_VALUE);
    steal(0, 1000);
    round(feed);
    assertFalse(feed.isFinished());
    steal(0, 5000);
    round(feed);
    Viewer.Outcome outcome = written(feed);
    assertTrue(Files.size(folder.resolve("trace")) <= 20_000);
    assertTrue(outcome.summary().contains("1,000 steals"), outcome.summary());
    assertTrue(outcome.caveats().get(0).contains("size limit"));
  }

  @Test
  void aSessionThatFallsBehindCostsEventsAndSaysSo() throws IOException {
    Feed feed = new Feed(Format.SIZE_LIMIT, Long.MAX_VALUE);
    byte[] large = new byte[30_000];
    for (int i = 0; i < 1100; i++) {
      buffers.record(0, Format.TICK, 0, 0, 0, 0, 0, large);
    }
    round(feed);
    Viewer.Outcome outcome = written(feed);
    assertTrue(
        outcome.caveats().get(0).startsWith("The recorder lost 74 events"), outcome::toString);
  }

  @Test
  void aReaderThatFallsBehindCostsWholeRoundsAndNoMoreMemory() throws IOException {
    Feed feed = new Feed(Format.SIZE_LIMIT, 100);
    for (int i = 0; i < 3; i++) {
      steal(0, 1000);
      round(feed);
    }
    Viewer.Outcome outcome = written(feed);
    assertTrue(outcome.summary().contains("1,000 steals"), outcome.summary());
    assertTrue(outcome.caveats().get(0).startsWith("The recorder lost 2,002"), outcome::toString);
  }

  @Test
  void aLongNameIsNotCutInsideACharacter() {
    assertEquals("a", new String(Tracer.encode("a\uD83D\uDE80b", 2), UTF_8));
    assertEquals("a\uD83D\uDE80", new String(Tracer.encode("a\uD83D\uDE80b", 3), UTF_8));
  }

  private void steal(int p, int times) {
    for (int i = 0; i < times; i++) {
      buffers.record(p, Format.STEAL, 0, 1, 1, 0, 0, null);
    }
  }

  private void round(Feed feed) {
    feed.accept(Round.collect(buffers, 0));
  }

  private Viewer.Outcome written(Feed feed) throws IOException {
    feed.finish(Format.AT_EXIT);
    Path file = folder.resolve("trace");
    try (OutputStream out = Files.newOutputStream(file)) {
      assertFalse(feed.writeTo(out, Long.MAX_VALUE));
    }
    return new Viewer(file).run();
  }
}
