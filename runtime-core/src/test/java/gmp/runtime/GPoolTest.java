package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reuse of Gs and their ids. */
class GPoolTest {
  private final GlobalRunQueue global = new GlobalRunQueue();
  private final GPool pool = new GPool(global);

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void noGOrIdIsInUseTwiceAndDeadGsAreReused(long seed) {
    Random random = new Random(seed);
    P[] ps = {
      new P(0, global, new PMask()),
      new P(1, global, new PMask()),
      new P(2, global, new PMask()),
      null
    };
    List<G> inUse = new ArrayList<>();
    Set<Long> ids = new HashSet<>(List.of(GPool.MAIN_ID));
    int peak = 0;
    for (int burst = 0; burst < 300; burst++) {
      P p = ps[random.nextInt(ps.length)];
      boolean taking = inUse.size() < 500 && random.nextBoolean();
      for (int i = random.nextInt(150); i > 0; i--) {
        if (taking) {
          G g = pool.take(p);
          assertTrue(g.state() == GState.DEAD && g.link == null && !inUse.contains(g));
          assertTrue(ids.add(pool.nextId(p)));
          inUse.add(g);
        } else if (!inUse.isEmpty()) {
          pool.give(p, inUse.remove(random.nextInt(inUse.size())));
        }
        assertTrue(p == null || p.freeCount < 64);
      }
      peak = Math.max(peak, inUse.size());
      assertTrue(pool.allocated() <= peak + 3 * 63);
    }
  }

  @Test
  void queueingEveryGNeedsNoMemory() {
    G[] all = Stream.generate(() -> pool.take(null)).limit(50_000).toArray(G[]::new);
    ThreadMXBean bean = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = bean.getCurrentThreadAllocatedBytes();
    for (G g : all) {
      global.push(g);
    }
    long allocated = bean.getCurrentThreadAllocatedBytes() - before;
    // Linking the calls takes a little.
    assertTrue(allocated < all.length, () -> allocated + " bytes");
    assertEquals(all.length, global.size());
  }

  @Test
  void aBurstOfDeadGsIsLetGoAndTheLiveStayListed() {
    List<G> burst = Stream.generate(() -> pool.take(null)).limit(40_000).toList();
    Set<Fiber> live = new HashSet<>();
    for (int i = 0; i < burst.size(); i++) {
      G g = burst.get(i);
      if (i % 100 == 0) {
        g.fiber = new TestFiber(null, null, null);
        g.fiber.g = g;
        g.transition(GState.DEAD, GState.RUNNABLE);
        live.add(g.fiber);
      } else {
        pool.give(null, g);
      }
    }
    assertTrue(pool.allocated() < burst.size() / 2);
    assertEquals(live, Set.copyOf(pool.liveFibers()));
  }
}
