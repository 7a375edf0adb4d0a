package gmp.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Bare Gs for the tests of queues. */
final class Gs {
  private Gs() {}

  static G numbered(int id) {
    G g = new G();
    g.id = id;
    return g;
  }

  /** The ids of the Gs that {@code source} gives until it is empty. */
  static List<Integer> drain(Supplier<G> source) {
    List<Integer> ids = new ArrayList<>();
    for (G g = source.get(); g != null; g = source.get()) {
      ids.add((int) g.id);
    }
    return ids;
  }

  static List<Integer> range(int from, int to) {
    return IntStream.range(from, to).boxed().toList();
  }
}
