package gmp.bench.workload;

import java.util.List;
import java.util.stream.IntStream;

/** Sums a list of a thousand numbers with a parallel stream. An operation is one stream. */
public final class Streams extends Repeated {
  private final List<Integer> numbers = IntStream.range(0, 1_000).boxed().toList();

  @Override
  Lap lap(int size, int repeats) throws InterruptedException {
    return Lap.ofEach(
        size,
        repeats,
        i -> {
          long sum = numbers.parallelStream().mapToLong(number -> (long) number + i).sum();
          check(sum == 499_500 + 1_000L * i, "a wrong sum");
        });
  }
}
