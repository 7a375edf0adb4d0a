package gmp.it.soak;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import gmp.testing.Fork;
import gmp.testing.Outcome;
import java.time.Duration;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Runs {@link Soak} for {@code soak.seconds} with each collector and number of Ps. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "reads /proc")
@EnabledIfSystemProperty(named = "soak", matches = "true", disabledReason = "run it with -Psoak")
class SoakIT {
  private static final long SECONDS = Long.getLong("soak.seconds", 4);
  private static final long STALL_SECONDS = Long.getLong("soak.stallSeconds", 60);

  /** The first third of the epochs is warm-up. The last is compared with the second. */
  private static final int THIRD = Soak.EPOCHS / 3;

  @TestFactory
  Stream<DynamicTest> mixedLoad() {
    return Stream.of("G1", "Z", "Serial")
        .flatMap(
            gc ->
                Stream.of(1, 2, 3, 16)
                    .map(procs -> dynamicTest(gc + ", procs=" + procs, () -> soak(gc, procs))));
  }

  private static void soak(String gc, int procs) {
    Outcome outcome =
        Fork.withAgent("slice=1ms,exclude=*Unchecked,keep=" + Watchdog.NAME + ",procs=" + procs)
            // With the whole heap resident from the start, growth is growth outside it.
            .jvm("-XX:+Use" + gc + "GC", "-Xms128m", "-Xmx128m", "-XX:+AlwaysPreTouch")
            .timeout(Duration.ofSeconds(SECONDS + 3 * STALL_SECONDS))
            .main(Soak.class, Long.toString(SECONDS), Long.toString(STALL_SECONDS))
            .run()
            .assertSuccess();
    System.out.printf(
        "%s, procs=%d: %d units, %d Gs%n",
        gc, procs, outcome.number("units"), outcome.stats().get("goroutinesCreated"));
    assertEquals("", outcome.err(), outcome::toString);
    // With more Ps than CPUs, no loop may get the CPU time that would wake its check.
    long slicesEnded = outcome.stats().get("preemptions") + outcome.stats().get("asyncPreemptions");
    assertTrue(slicesEnded > 0, outcome::toString);
    assertTrue(outcome.stats().get("handoffs") > 0, outcome::toString);

    // ZGC counts its heap in pages of 2 MB. The JIT goes on compiling long after the warm-up.
    assertFlat(outcome, "live heap", Sample::heapKb, gc.equals("Z") ? 4096 : 512);
    assertFlat(outcome, "resident memory", Sample::residentKb, 32 << 10);
    assertFlat(outcome, "OS threads", Sample::osThreads, 8 + procs);
    assertFlat(outcome, "descriptors", Sample::descriptors, 0);
    assertFlat(outcome, "goroutines", Sample::goroutines, 0);
  }

  private static void assertFlat(
      Outcome outcome, String what, ToLongFunction<Sample> measure, long slack) {
    long growth = least(outcome, measure, 2 * THIRD) - least(outcome, measure, THIRD);
    assertTrue(growth <= slack, () -> what + " grew by " + growth + "\n" + outcome);
  }

  /** A leak raises the least of several samples, and a thread that is slow to end does not. */
  private static long least(Outcome outcome, ToLongFunction<Sample> measure, int after) {
    return IntStream.rangeClosed(after + 1, after + THIRD)
        .mapToObj(epoch -> Sample.parse(outcome.value("epoch" + epoch)))
        .mapToLong(measure)
        .min()
        .orElseThrow();
  }
}
