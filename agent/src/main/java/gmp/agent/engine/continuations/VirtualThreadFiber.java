package gmp.agent.engine.continuations;

import gmp.agent.engine.Installed;
import gmp.agent.engine.ParkListener;
import gmp.agent.engine.StartSampler;
import gmp.agent.jdk.PinnedEvents;
import gmp.agent.jdk.VirtualThreads;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.SwitchReason;
import org.jspecify.annotations.Nullable;

/** One of the program's own virtual threads. */
class VirtualThreadFiber extends ContinuationFiber {
  private @Nullable Runnable task;
  private boolean spawned;

  /** Flight Recorder's event for the pinned wait that is under way. */
  private @Nullable Object pinnedEvent;

  VirtualThreadFiber(Thread virtual, Runnable task) {
    super(virtual, virtual);
    this.task = task;
  }

  /** The first call comes from {@code start}. */
  @Override
  public void execute(Runnable jdkContinuation) {
    if (spawned) {
      super.execute(jdkContinuation);
    } else {
      StartSampler.starting(this);
      spawned = true;
      Installed.scheduler().spawn(this);
    }
  }

  @Override
  @Hidden
  void body() {
    Runnable work = task;
    task = null;
    if (work != null) {
      VirtualThreads.CALL.run(virtual, work);
    }
  }

  @Override
  final void pinned() {
    pinnedEvent = ParkListener.active == null ? null : PinnedEvents.begin();
  }

  @Override
  @Hidden
  protected final void switchedInPlace(SwitchReason why) {
    Object event = pinnedEvent;
    pinnedEvent = null;
    if (event != null && why == SwitchReason.PARK) {
      PinnedEvents.commit(event);
    }
  }

  @Override
  void ended() {
    VirtualThreads.CALL.afterDone(virtual);
  }
}
