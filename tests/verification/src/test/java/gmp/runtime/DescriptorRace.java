package gmp.runtime;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/**
 * A G waits for a descriptor as an edge and a close arrive. It does not wait, or is queued once.
 */
@JCStressTest
@JCStressMeta(Race.Outcomes.class)
@State
public class DescriptorRace implements Race {
  private final Stage stage = new Stage(1);
  private final Fiber fiber = new Stage.Prop();
  private final M m = stage.running(fiber);
  private final PollDescriptor descriptor = new PollDescriptor(stage);
  private boolean parked;

  @Actor
  @Override
  public void first() {
    parked = descriptor.enlist(false, fiber);
    if (parked) {
      stage.park(m, WaitReason.IO);
    }
  }

  @Actor
  @Override
  public void second() {
    edge();
  }

  @Override
  public void third() {
    edge();
  }

  @Arbiter
  @Override
  public void judge(L_Result result) {
    result.r1 = Race.once(stage.queued() + (parked ? 0 : 1), parked ? "woken" : "was ready");
  }

  private void edge() {
    Fiber waiter = descriptor.edge(false);
    if (waiter != null) {
      stage.scheduler.waits().wake(waiter);
    }
  }
}
