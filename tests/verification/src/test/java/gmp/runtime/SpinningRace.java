package gmp.runtime;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** A G is spawned as the last spinner gives up. The spinner finds it, or another M is started. */
@JCStressTest
@JCStressMeta(Race.Outcomes.class)
@State
public class SpinningRace implements Race {
  private final Stage stage = new Stage(2);
  private final Fiber child = new Stage.Prop();
  private final M spinner;
  private G found;

  public SpinningRace() {
    stage.caller = stage.running(new Stage.Prop());
    spinner = stage.holding();
    stage.scheduler.dispatcher.becomeSpinning(spinner);
  }

  @Actor
  @Override
  public void first() {
    stage.scheduler.spawn(child);
  }

  @Actor
  @Override
  public void second() {
    found = stage.find(spinner);
  }

  @Arbiter
  @Override
  public void judge(L_Result result) {
    boolean helped = stage.startedM() || spinner.nextP != null;
    result.r1 = found != null ? "ok found" : helped ? "ok woke an M" : FAULT + "nobody looks";
  }
}
