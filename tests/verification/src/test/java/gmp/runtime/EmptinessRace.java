package gmp.runtime;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** A queue that always holds a G never looks empty, even as that G moves out of runnext. */
@JCStressTest
@JCStressMeta(Race.Outcomes.class)
@State
public class EmptinessRace implements Race {
  private final LocalRunQueue queue = new LocalRunQueue(4, new GlobalRunQueue());
  private final G newer = new G();
  private boolean lookedEmpty;

  public EmptinessRace() {
    queue.pushNext(new G());
  }

  @Actor
  @Override
  public void first() {
    queue.pushNext(newer);
    queue.pollNext();
  }

  @Actor
  @Override
  public void second() {
    lookedEmpty = queue.isEmpty();
  }

  @Arbiter
  @Override
  public void judge(L_Result result) {
    result.r1 = lookedEmpty ? FAULT + "looked empty" : "ok full";
  }
}
