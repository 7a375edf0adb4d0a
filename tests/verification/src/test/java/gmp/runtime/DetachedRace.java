package gmp.runtime;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** A detached G parks as it is given a permit. It goes on or its M is woken, and no P is asked. */
@JCStressTest
@JCStressMeta(Race.Outcomes.class)
@State
public class DetachedRace implements Race {
  private final Stage stage = new Stage(1);
  private final Fiber fiber = new Stage.Prop();
  private final M m = stage.running(fiber);
  private final G g = m.currentG();
  private boolean slept;

  public DetachedRace() {
    stage.scheduler.dedicateOsThread(m);
    stage.scheduler.detachment.shedP(m, g);
  }

  @Actor
  @Override
  public void first() {
    try {
      stage.scheduler.detachment.sleep(m, g, WaitReason.PARK, Scheduler.NEVER);
    } catch (Stage.Asleep asleep) {
      slept = true;
    }
  }

  @Actor
  @Override
  public void second() {
    stage.scheduler.waits().givePermit(fiber);
  }

  @Arbiter
  @Override
  public void judge(L_Result result) {
    boolean goesOn = g.sleepsOn == null && (!slept || ((Stage.Extra) m.thread).woken);
    result.r1 = Race.once((goesOn ? 1 : 0) + stage.queued(), slept ? "woken" : "early");
  }
}
