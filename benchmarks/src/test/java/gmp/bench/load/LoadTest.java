package gmp.bench.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class LoadTest {
  private final ByteArrayOutputStream output = new ByteArrayOutputStream();

  private Load scaledBy(double scale) {
    return new Load(scale, InputStream.nullInputStream(), new PrintStream(output, true, UTF_8));
  }

  @Test
  void everyUnitIsDoneOnceAndInItsOwnPart() throws Exception {
    Queue<Integer> done = new ConcurrentLinkedQueue<>();
    scaledBy(0.5)
        .run(
            4,
            200,
            unit -> {
              assertEquals(unit >= 60, output.toString(UTF_8).contains(Load.WARMED));
              done.add(unit);
            });

    assertEquals(IntStream.range(0, 100).boxed().toList(), done.stream().sorted().toList());
    assertEquals(
        List.of("result cold-units 60.0", "result warm-units 40.0"),
        output.toString(UTF_8).lines().limit(2).toList());
  }

  @Test
  void theSmallestScaleStillHasBothParts() throws Exception {
    Queue<Integer> done = new ConcurrentLinkedQueue<>();
    scaledBy(1e-9).run(1, 200, done::add);
    assertEquals(List.of(0, 1, 2, 3, 4), List.copyOf(done));
  }

  @Test
  void aWrongResultGivesNoFigures() {
    ExecutionException failure =
        assertThrows(
            ExecutionException.class,
            () -> scaledBy(1).run(4, 200, unit -> Load.expect(false, unit == 7, "seven")));
    assertEquals("seven: expected false but got true", failure.getCause().getMessage());
    assertEquals("", output.toString(UTF_8));
  }

  @Test
  void p99IsTheNearestRank() {
    assertEquals(
        198, Load.p99Millis(LongStream.range(0, 200).map(i -> (200 - i) * 1_000_000).toArray()));
    assertEquals(9, Load.p99Millis(new long[] {9_000_000, 1_000_000}));
  }
}
