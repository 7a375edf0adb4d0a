package gmp.runtime;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** A G is spawned as an M that is not spinning idles the other P. One of them starts a spinner. */
@JCStressTest
@JCStressMeta(Race.Outcomes.class)
@State
public class NeedSpinningRace implements Race {
  private final Stage stage = new Stage(2);
  private final Fiber child = new Stage.Prop();
  private final M idler;

  public NeedSpinningRace() {
    stage.caller = stage.running(new Stage.Prop());
    idler = stage.holding();
  }

  @Actor
  @Override
  public void first() {
    stage.scheduler.spawn(child);
  }

  @Actor
  @Override
  public void second() {
    stage.scheduler.dispatcher.tryIdleP(idler);
  }

  @Arbiter
  @Override
  public void judge(L_Result result) {
    result.r1 =
        idler.spinning ? "ok spins" : stage.startedM() ? "ok woke an M" : FAULT + "nobody looks";
  }
}
