package gmp.agent.diagnostics.trace;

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

class TraceWriterTest {
  private final Buffers buffers = new Buffers(2);

  @TempDir Path folder;

  @Test
  void moreThreadsThanBuffersLoseNothing() throws IOException {
    List<Thread> threads =
        IntStream.range(0, 8).mapToObj(p -> new Thread(() -> steal(p - 1, 25_000))).toList();
    Viewer.Outcome outcome =
        written(
            Format.SIZE_LIMIT,
            writer -> {
              threads.forEach(Thread::start);
              while (threads.stream().anyMatch(Thread::isAlive)) {
                assertTrue(writer.round(false));
                Thread.yield();
              }
              assertTrue(writer.round(true));
            });
    assertTrue(outcome.summary().contains("200,000 steals"), outcome.summary());
    assertEquals(List.of(), outcome.caveats());
  }

  @Test
  void theTraceEndsWithTheLastRoundThatFits() throws IOException {
    Viewer.Outcome outcome =
        written(
            20_000,
            writer -> {
              steal(0, 1000);
              assertTrue(writer.round(false));
              steal(0, 5000);
              assertFalse(writer.round(false));
            });
    assertTrue(outcome.summary().contains("1,000 steals"), outcome.summary());
    assertTrue(outcome.caveats().get(0).contains("size limit"));
  }

  @Test
  void aWriterThatFallsBehindCostsEventsAndSaysSo() throws IOException {
    byte[] large = new byte[30_000];
    Viewer.Outcome outcome =
        written(
            Format.SIZE_LIMIT,
            writer -> {
              for (int i = 0; i < 1100; i++) {
                buffers.record(0, Format.TICK, 0, 0, 0, 0, 0, large);
              }
              assertTrue(writer.round(true));
            });
    assertTrue(
        outcome.caveats().get(0).startsWith("The recorder lost 74 events"), outcome::toString);
  }

  private void steal(int p, int times) {
    for (int i = 0; i < times; i++) {
      buffers.record(p, Format.STEAL, 0, 1, 1, 0, 0, null);
    }
  }

  private Viewer.Outcome written(long limit, Script script) throws IOException {
    Path file = folder.resolve("trace");
    try (OutputStream out = Files.newOutputStream(file)) {
      script.run(new TraceWriter(buffers, out, limit));
    }
    assertTrue(Files.size(file) <= limit);
    return new Viewer(file).run();
  }

  private interface Script {
    void run(TraceWriter writer) throws IOException;
  }
}
