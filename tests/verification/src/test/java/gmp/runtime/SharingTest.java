package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Many Ps write to one location, or take one lock, only as they run out of work. */
@Timeout(value = 10, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SharingTest {
  /**
   * What Go's Ps share too as they run out of work: {@code schedt}, the masks and the Gs' table.
   */
  private static final String IDLING =
      "(Dispatcher|IdleMs|PMask|Polling|GlobalRunQueue|GPool)\\..*";

  /** Thieves reach into each P's own queue and heap, and sysmon is woken to make an M. */
  private static final String STEALING = "(LocalRunQueue|TimerHeap)\\..*|SysmonPace\\.wakeAt";

  /** Every other run is of a new G, and a batch has sixteen ids. */
  private static final double ID_BATCHES = 1000.0 / 2 / 16;

  @ParameterizedTest(name = "{0} on {1} Ps")
  @CsvSource({"busy, 64", "busy, 128", "uneven, 64", "uneven, 128"})
  void hasNoHotSpot(String load, int procs) throws IOException, ReflectiveOperationException {
    assertEquals(Map.of(), hotSpots(Mutant.unchanged(), load, procs));
  }

  static List<Arguments> mutants() {
    return List.of(
        arguments(Mutants.SPAWNS_COUNTED_GLOBALLY, "busy", "StripedCounts.atomic"),
        arguments(Mutants.STEALS_COUNTED_GLOBALLY, "uneven", "StripedCounts.atomic"),
        arguments(Mutants.ONE_HISTOGRAM, "busy", "StripedCounts.atomic"),
        arguments(Mutants.ONE_WAITER_COUNT, "busy", "WaiterCount.atomic"),
        arguments(Mutants.WAKE_TAKES_LOCK, "busy", "Dispatcher.lock"),
        arguments(Mutants.IDS_ONE_BY_ONE, "busy", "GPool.atomic"));
  }

  @ParameterizedTest(name = "when {0}")
  @MethodSource("mutants")
  void findsOne(Mutant mutant, String load, String name, @TempDir Path folder)
      throws IOException, ReflectiveOperationException {
    Map<String, Double> found = hotSpots(mutant.compile(folder), load, 64);
    assertTrue(found.containsKey(name), found::toString);
  }

  private static Map<String, Double> hotSpots(List<Path> classPath, String load, int procs)
      throws IOException, ReflectiveOperationException {
    Map<String, Double> rates = new TreeMap<>();
    try (SharingLoader loader = new SharingLoader(classPath)) {
      ((Map<?, ?>) loader.call(SharingLoads.class, load, procs))
          .forEach((name, rate) -> rates.put((String) name, (Double) rate));
    }
    System.out.println(
        "Simulated writes per 1,000 runs, " + load + " on " + procs + " Ps: " + rates);
    if (load.equals("busy")) {
      rates.computeIfPresent("GPool.atomic", (name, rate) -> rate > ID_BATCHES ? rate : null);
    } else {
      rates.keySet().removeIf(name -> name.matches(IDLING) || name.matches(STEALING));
    }
    return rates;
  }
}
