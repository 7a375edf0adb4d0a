package gmp.runtime;

import java.util.Arrays;
import java.util.Collections;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** An owner displaces runnext and takes it while thieves reach for it. Each G comes out once. */
@JCStressTest
@JCStressMeta(Race.Outcomes.class)
@State
public class RunnextRace implements Race {
  private final LocalRunQueue queue = new LocalRunQueue(4, new GlobalRunQueue());
  private final G older = new G();
  private final G newer = new G();
  private final G[] taken = new G[5];

  public RunnextRace() {
    queue.pushNext(older);
  }

  @Actor
  @Override
  public void first() {
    queue.pushNext(newer);
    taken[0] = queue.pollNext();
  }

  @Actor
  @Override
  public void second() {
    taken[1] = queue.pollNext();
  }

  @Override
  public void third() {
    taken[2] = queue.pollNext();
  }

  @Arbiter
  @Override
  public void judge(L_Result result) {
    taken[3] = queue.poll();
    taken[4] = queue.pollNext();
    int times = timesTaken(older) != 1 ? timesTaken(older) : timesTaken(newer);
    result.r1 = Race.once(times, taken[1] == null ? "kept" : "stolen");
  }

  private int timesTaken(G g) {
    return Collections.frequency(Arrays.asList(taken), g);
  }
}
