package gmp.agent.continuations;

import gmp.agent.jdk.VirtualThreads;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import org.jspecify.annotations.Nullable;

/** One of the program's own virtual threads. */
class VirtualStrand extends Strand {
  private @Nullable Runnable task;
  private boolean spawned;

  VirtualStrand(Thread virtual, Runnable task) {
    super(virtual, virtual);
    this.task = task;
  }

  /** The first call comes from {@code start}. */
  @Override
  public void execute(Runnable jdkContinuation) {
    if (spawned) {
      super.execute(jdkContinuation);
    } else {
      spawned = true;
      scheduler().spawn(this);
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
  void ended() {
    VirtualThreads.CALL.afterDone(virtual);
  }
}
