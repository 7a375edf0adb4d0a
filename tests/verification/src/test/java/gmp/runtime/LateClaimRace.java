package gmp.runtime;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/**
 * A parking M sees a permit and is held up, while its G runs on another M and waits again there in
 * place. The first M may end that later wait, but must not go on to run the G.
 */
@JCStressTest
@JCStressMeta(Race.Outcomes.class)
@State
public class LateClaimRace implements Race {
  private final Stage stage = new Stage(2);
  private final Fiber fiber = new Stage.Prop();
  private final M m = stage.running(fiber);
  private final M other = stage.holding();
  private boolean keptG;
  private boolean moved;

  @Actor
  @Override
  public void first() {
    stage.park(m, WaitReason.PARK);
    keptG = m.curG != null;
  }

  @Actor
  @Override
  public void second() {
    stage.scheduler.waits().givePermit(fiber);
    G g = stage.scheduler.global.poll();
    moved = g != null;
    if (moved) {
      stage.scheduler.switcher.begin(other, g);
      fiber.permit = false;
      fiber.permitInHand = false;
      g.boundM = other;
      stage.park(other, WaitReason.PARK);
    }
  }

  @Arbiter
  @Override
  public void judge(L_Result result) {
    int places = stage.queued() + (keptG ? 1 : 0) + (moved && isWaiting() ? 1 : 0);
    result.r1 = keptG && moved ? FAULT + "wrong M" : Race.once(places, moved ? "moved" : "stayed");
  }

  private boolean isWaiting() {
    return fiber.g.state() == GState.WAITING;
  }
}
