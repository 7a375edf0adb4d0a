package gmp.agent.advice;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.IntSummaryStatistics;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

/** The search, against back ends whose rate is a function of the number of workers. */
class SizeSearchTest {
  private static final int OWN_SIZE = 10;
  private static final int MOST = 5120;

  private final SizeSearch search = new SizeSearch();
  private int size = OWN_SIZE;

  private IntSummaryStatistics run(int rounds, IntToDoubleFunction rate) {
    IntSummaryStatistics sizes = new IntSummaryStatistics();
    for (int round = 0; round < rounds; round++) {
      size = search.next(size, rate.applyAsDouble(size), OWN_SIZE, Math.min(MOST, 2 * size));
      sizes.accept(size);
    }
    return sizes;
  }

  @Test
  void doublesEveryRoundWhileThatHelpsAndThenStays() {
    assertEquals(MOST, run(9, workers -> workers).getMax());
    assertEquals(MOST, run(500, workers -> workers).getMin());
  }

  @Test
  void workersBehindOneLockAreTakenBackAndSeldomTriedAgain() {
    IntSummaryStatistics sizes = run(1000, workers -> 1);
    assertEquals(2 * OWN_SIZE, sizes.getMax());
    assertTrue(sizes.getAverage() < 1.03 * OWN_SIZE, sizes::toString);
  }

  @Test
  void settlesWhereAResourceIsSaturated() {
    run(20, workers -> Math.min(workers, 80));
    IntSummaryStatistics sizes = run(1000, workers -> Math.min(workers, 80));
    assertEquals(80, sizes.getMin());
    assertTrue(sizes.getAverage() < 83, sizes::toString);
  }

  @Test
  void givesUpWorkersThatWereAddedWithoutProof() {
    size = MOST;
    run(20, workers -> Math.min(workers, 40));
    assertTrue(run(100, workers -> Math.min(workers, 40)).getAverage() < 50);
  }

  @Test
  void followsABackEndThatFailsAndRecovers() {
    run(20, workers -> workers);
    run(20, workers -> Math.min(workers, 20));
    assertTrue(size <= 40, "size " + size);
    run(100, workers -> workers);
    assertEquals(MOST, size);
  }

  @Test
  void noiseDoesNotRatchetTheSizeUp() {
    Random random = new Random(1);
    // A round of n tasks measures their rate to about one part in the root of n.
    IntSummaryStatistics sizes =
        run(20_000, workers -> Math.exp(random.nextGaussian() / Math.sqrt(workers)));
    assertTrue(sizes.getAverage() < 4 * OWN_SIZE, sizes::toString);
  }
}
