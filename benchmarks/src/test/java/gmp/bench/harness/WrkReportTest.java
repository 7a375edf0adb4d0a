package gmp.bench.harness;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WrkReportTest {
  private static String output(String p99, String errorLines) {
    return """
           Running 5s test @ http://127.0.0.1:4000/
             1 threads and 100 connections
             Thread Stats   Avg      Stdev     Max   +/- Stdev
               Latency     1.10ms  800.00us  20.00ms   90.99%%
             Latency Distribution
                90%%    2.00ms
                99%%  %s
             400000 requests in 5.01s, 29.37MB read
           %sRequests/sec:  79840.32
           Transfer/sec:      5.86MB
           """
        .formatted(p99, errorLines);
  }

  @ParameterizedTest
  @CsvSource({"250.00us, 0.25", "4.50ms, 4.5", "'1.25s ', 1250"})
  void readsLatencyInAnyUnit(String p99, double millis) {
    assertEquals(new WrkReport(400_000, 79840.32, millis, 0), WrkReport.parse(output(p99, "")));
  }

  @Test
  void addsUpErrorsOfEveryKind() {
    String errors =
        """
          Socket errors: connect 1, read 20, write 300, timeout 4000
          Non-2xx or 3xx responses: 50000
        """;
    assertEquals(54_321, WrkReport.parse(output("1.00ms", errors)).errors());
  }

  @Test
  void refusesOtherText() {
    assertThrows(IllegalArgumentException.class, () -> WrkReport.parse("unable to connect"));
  }
}
