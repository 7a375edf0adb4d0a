package gmp.runtime;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** A G parks as it is given a permit. It is queued once. */
@JCStressTest
@JCStressMeta(Race.Outcomes.class)
@State
public class PermitRace implements Race {
  private final Stage stage = new Stage(1);
  private final Fiber fiber = new Stage.Prop();
  private final M m = stage.running(fiber);

  @Actor
  @Override
  public void first() {
    stage.park(m, WaitReason.PARK);
  }

  @Actor
  @Override
  public void second() {
    stage.scheduler.waits().givePermit(fiber);
  }

  @Arbiter
  @Override
  public void judge(L_Result result) {
    result.r1 = Race.once(stage.queued(), stage.scheduler.global.isEmpty() ? "early" : "woken");
  }
}
