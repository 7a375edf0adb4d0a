package gmp.runtime;

import java.util.List;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** An owner wraps and overflows a four-slot ring while thieves raid it. Each G comes out once. */
@JCStressTest
@JCStressMeta(Race.Outcomes.class)
@State
public class RingRace implements Race {
  private static final int GS = 7;

  private final GlobalRunQueue global = new GlobalRunQueue();
  private final LocalRunQueue ring = new LocalRunQueue(4, global);
  private final LocalRunQueue thief = new LocalRunQueue(4, global);
  private final LocalRunQueue rival = new LocalRunQueue(4, global);
  private final G[] taken = new G[3];

  public RingRace() {
    for (int id = 0; id < 3; id++) {
      ring.push(Gs.numbered(id));
    }
  }

  @Actor
  @Override
  public void first() {
    taken[0] = ring.poll();
    for (int id = 3; id < GS; id++) {
      ring.push(Gs.numbered(id));
    }
  }

  @Actor
  @Override
  public void second() {
    taken[1] = thief.stealHalfFrom(ring);
  }

  @Override
  public void third() {
    taken[2] = rival.stealHalfFrom(ring);
  }

  @Arbiter
  @Override
  public void judge(L_Result result) {
    String how = global.isEmpty() ? "kept" : "spilled";
    int[] seen = new int[GS];
    for (G g : taken) {
      if (g != null) {
        seen[(int) g.id]++;
      }
    }
    for (LocalRunQueue queue : List.of(ring, thief, rival)) {
      for (G g = queue.poll(); g != null; g = queue.poll()) {
        seen[(int) g.id]++;
      }
    }
    for (G g = global.poll(); g != null; g = global.poll()) {
      seen[(int) g.id]++;
    }
    int times = 1;
    for (int count : seen) {
      times = count != 1 ? count : times;
    }
    result.r1 = Race.once(times, how);
  }
}
