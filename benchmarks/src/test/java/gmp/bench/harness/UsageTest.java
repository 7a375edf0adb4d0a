package gmp.bench.harness;

import static java.time.Duration.ZERO;
import static java.time.Duration.ofSeconds;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import org.junit.jupiter.api.Test;

class UsageTest {
  @Test
  void theWholeRunSumsTimesAndTakesPeaks() {
    Usage cold = new Usage(ofSeconds(3), ofSeconds(6), ofSeconds(2), 90, 300);
    Usage warm = new Usage(ofSeconds(1), ofSeconds(2), ZERO, 40, 500);
    assertEquals(
        Map.of("cpu", 8_000.0, "rate", 250.0, "threads", 90.0, "memory", 500.0, "jit", 25.0),
        cold.then(warm).figures("", 1_000));
  }

  @Test
  void whatTheOsDoesNotSayIsLeftOut() {
    Usage usage = new Usage(ofSeconds(1), ofSeconds(2), ZERO, 0, 0);
    assertEquals(Set.of("warm-cpu", "warm-rate"), usage.figures("warm-", 10).keySet());
  }

  @Test
  void onlyCompilerThreadsCountAsCompiling() {
    String fields = ") S 1 2 3 0 -1 4194368 900 0 0 0 120 7 0 0 20 0 30 0";
    assertEquals(OptionalLong.of(127), Watch.compilerTicks("51 (C2 CompilerThre" + fields));
    assertEquals(OptionalLong.empty(), Watch.compilerTicks("52 (a) b" + fields));
  }
}
