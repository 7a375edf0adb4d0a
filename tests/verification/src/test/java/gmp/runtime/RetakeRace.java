package gmp.runtime;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/**
 * A G leaves a system call and enters the scheduler as sysmon retakes its P. The P has one owner.
 */
@JCStressTest
@JCStressMeta(Race.Outcomes.class)
@State
public class RetakeRace implements Race {
  private final Stage stage = new Stage(1);
  private final M m = stage.running(new Stage.Prop());
  private final P p = stage.scheduler.ps.all()[0];

  public RetakeRace() {
    // An adopted G is locked, and would wait for a P in place instead of leaving its M.
    stage.scheduler.unlockOsThread(m);
    stage.scheduler.syscalls.enter(m);
  }

  @Actor
  @Override
  public void first() {
    stage.scheduler.syscalls.exit(m);
    m.enterFromG();
  }

  @Actor
  @Override
  public void second() {
    stage.retake(p, m);
  }

  @Arbiter
  @Override
  public void judge(L_Result result) {
    boolean kept = m.p == p;
    int owners = (kept ? 1 : 0) + stage.scheduler.dispatcher.idlePCount();
    boolean linked = kept ? p.m == m && p.status == P.RUNNING : p.m == null && p.status == P.IDLE;
    result.r1 = linked ? Race.once(owners, kept ? "kept" : "retaken") : FAULT + "stale link";
  }
}
