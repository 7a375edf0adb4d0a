package gmp.runtime;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/**
 * A timer is stopped as it fires and as its P is removed. It fires or is stopped, and its neighbour
 * stays.
 */
@JCStressTest
@JCStressMeta(Race.Outcomes.class)
@State
public class TimerRace implements Race {
  private final TimerHeap heap = new TimerHeap(new PMask(), 0);
  private final TimerHeap successor = new TimerHeap(new PMask(), 0);
  private int fired;
  private final Timer timer = new ActionTimer(() -> fired++);
  private boolean stopped;

  public TimerRace() {
    heap.add(timer, 1);
    heap.add(new ActionTimer(() -> {}), 9);
  }

  @Actor
  @Override
  public void first() {
    heap.fireDue(1);
  }

  @Actor
  @Override
  public void second() {
    stopped = TimerHeap.remove(timer);
  }

  @Override
  public void third() {
    heap.moveAllTo(successor);
  }

  @Arbiter
  @Override
  public void judge(L_Result result) {
    boolean whole =
        heap.size() + successor.size() == 1 && Math.min(heap.wakeTime(), successor.wakeTime()) == 9;
    result.r1 =
        whole
            ? Race.once(fired + (stopped ? 1 : 0), stopped ? "stopped" : "fired")
            : FAULT + "heap";
  }
}
