package gmp.runtime;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** A G wakes another as sysmon retakes its P. The woken G is queued once, and not on an idle P. */
@JCStressTest
@JCStressMeta(Race.Outcomes.class)
@State
public class LentRunnextRace implements Race {
  private final Stage stage = new Stage(3);
  private final Fiber sleeper = new Stage.Prop();
  private final M waker;
  private final P lent;

  public LentRunnextRace() {
    stage.park(stage.running(sleeper), WaitReason.SLEEP);
    waker = stage.running(new Stage.Prop());
    lent = waker.p;
    stage.caller = waker;
    // A spinner keeps the waker from starting an M, which would hide a G on an idle P.
    stage.scheduler.dispatcher.becomeSpinning(stage.holding());
  }

  @Actor
  @Override
  public void first() {
    stage.scheduler.waits().wake(sleeper);
  }

  @Actor
  @Override
  public void second() {
    stage.retake(lent, waker);
  }

  @Arbiter
  @Override
  public void judge(L_Result result) {
    boolean stranded = lent.stealView.hasNext() && stage.scheduler.dispatcher.idlePCount() > 0;
    String where = lent.stealView.hasNext() ? "runnext" : "global";
    result.r1 = stranded ? FAULT + "on an idle P" : Race.once(stage.queued(), where);
  }
}
