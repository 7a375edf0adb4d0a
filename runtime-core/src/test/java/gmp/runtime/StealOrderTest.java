package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The walk that a thief takes round the Ps. */
class StealOrderTest {
  @Test
  void stealOrder() {
    Random seeds = new Random(1);
    for (int procs = 1; procs <= Config.MAX_PROCS; procs++) {
      StealOrder order = new StealOrder(procs);
      // Every start and stride while they are few, and a sample after that.
      int walks = procs <= 32 ? procs * procs : 8;
      for (int walk = 0; walk <= walks; walk++) {
        int random = walk == walks ? Integer.MAX_VALUE : procs <= 32 ? walk : seeds.nextInt() >>> 1;
        BitSet visited = new BitSet();
        for (int step = 0; step < procs; step++) {
          visited.set(order.position(random, step));
        }
        assertEquals(procs, visited.nextClearBit(0), "walk " + random);
      }
    }
  }

  @Test
  void thievesStartEverywhere() {
    StealOrder order = new StealOrder(12);
    M m = new M(0);
    assertEquals(
        12, IntStream.range(0, 500).map(i -> order.position(m.nextRandom(), 0)).distinct().count());
  }
}
