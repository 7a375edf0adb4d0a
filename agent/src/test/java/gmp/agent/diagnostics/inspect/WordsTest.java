package gmp.agent.diagnostics.inspect;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WordsTest {
  @ParameterizedTest
  @CsvSource({
    "0, 0 ns, 0",
    "999, 999 ns, 0",
    "5400, 5.4 us, 0.005",
    "52900, 52.9 us, 0.052",
    "419000, 419 us, 0.41",
    "1090000, 1.0 ms, 1.0",
    "9999999, 9.9 ms, 9.9",
    "10700000, 10.7 ms, 10",
    "7200000000000, 7200 s, 7200000"
  })
  void durations(long nanos, String inAReport, String inInittrace) {
    assertEquals(inAReport, Words.duration(nanos));
    assertEquals(inInittrace, InitTrace.millis(nanos));
  }

  @ParameterizedTest
  @CsvSource({
    "pool-12-thread-3, pool-#-thread-#",
    "db1, db#",
    "job-7f3a9c, job-#",
    "face-detector, face-detector",
    "t-41476941-eeec-4c34-a18d-cc6d00af0fc3, t-#"
  })
  void fellowThreadsHaveOnePattern(String name, String pattern) {
    assertEquals(pattern, Words.pattern(name));
  }

  @Test
  void aQuantileIsBoundedByTheEndOfItsBucket() {
    long[] counts = {0, 0, 0, 98, 0, 0, 2};
    assertEquals(8, Metrics.quantileBound(counts, 0.5));
    assertEquals(64, Metrics.quantileBound(counts, 0.99));
    assertEquals(0, Metrics.quantileBound(new long[7], 0.5));
  }
}
