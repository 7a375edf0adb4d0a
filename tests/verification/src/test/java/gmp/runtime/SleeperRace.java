package gmp.runtime;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** A near timer is started as an idle M goes to sleep until a far one. Somebody wakes in time. */
@JCStressTest
@JCStressMeta(Race.Outcomes.class)
@State
public class SleeperRace implements Race {
  private static final long NEAR = 5 * Rig.MS;

  private final Stage stage = new Stage(2);
  private final M busy = stage.running(new Stage.Prop());
  private final M sleeper = stage.holding();
  private final Timer near = new ActionTimer(() -> {});

  public SleeperRace() {
    sleeper.heldP().timers.add(new ActionTimer(() -> {}), Rig.HOUR);
  }

  @Actor
  @Override
  public void first() {
    stage.scheduler.startTimer(busy, near, NEAR);
  }

  @Actor
  @Override
  public void second() {
    stage.find(sleeper);
  }

  @Arbiter
  @Override
  public void judge(L_Result result) {
    Stage.Extra thread = (Stage.Extra) sleeper.thread;
    boolean roused = thread.woken || stage.startedM();
    result.r1 =
        thread.sleepsFor <= NEAR ? "ok saw it" : roused ? "ok roused" : FAULT + "oversleeps";
  }
}
