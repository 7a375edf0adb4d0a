package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The global queue against a list, under seeded operations. */
class GlobalRunQueueTest {
  private final GlobalRunQueue queue = new GlobalRunQueue();
  private final List<G> model = new ArrayList<>();
  private int nextId;

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void behavesAsADeque(long seed) {
    Random random = new Random(seed);
    for (int step = 0; step < 5_000; step++) {
      switch (random.nextInt(5)) {
        case 0 -> pushChain(random);
        case 1 -> assertSame(model.isEmpty() ? null : model.remove(0), queue.poll());
        case 2 -> pollBound();
        default -> pollBatch(1 + random.nextInt(8), random.nextInt(LocalRunQueue.CAPACITY + 1));
      }
      assertEquals(model.size(), queue.size());
    }
  }

  private void pushChain(Random random) {
    int count = 1 + random.nextInt(random.nextInt(10) == 0 ? 400 : 4);
    List<G> chain = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      G g = Gs.numbered(nextId++);
      g.boundM = random.nextInt(8) == 0 ? new M(0) : null;
      if (i > 0) {
        chain.get(i - 1).link = g;
      }
      chain.add(g);
    }
    if (random.nextBoolean()) {
      queue.pushChain(chain.get(0), chain.get(count - 1), count);
      model.addAll(chain);
    } else {
      queue.pushChainFirst(chain.get(0), chain.get(count - 1), count);
      model.addAll(0, chain);
    }
  }

  private void pollBound() {
    G oldest = model.stream().filter(g -> g.boundM != null).findFirst().orElse(null);
    model.remove(oldest);
    assertSame(oldest, queue.pollBound());
  }

  private void pollBatch(int procs, int room) {
    int fair = Math.min(Math.min(model.size(), model.size() / procs + 1), 128);
    List<G> expected = model.subList(0, Math.min(fair, room + 1));
    LocalRunQueue mine = new LocalRunQueue(LocalRunQueue.CAPACITY, queue);
    List<G> taken = new ArrayList<>();
    for (G g = queue.pollBatch(mine, procs, room); g != null; g = mine.poll()) {
      assertNull(g.link);
      taken.add(g);
    }
    assertEquals(expected, taken);
    expected.clear();
  }
}
