package gmp.agent.engine.continuations;

import gmp.agent.jdk.VirtualThreads;
import java.util.concurrent.Executor;

/**
 * A fiber for {@code Gmp.go}: a virtual thread that no thread container knows. Joining the root
 * container's concurrent set and leaving it again would cost as much as all the rest of its life.
 */
final class GoFiber extends VirtualThreadFiber {
  /** Tells the constructor's hook to leave the thread alone, until its fiber takes over. */
  private static final Executor NOT_YET =
      new Executor() {
        @Override
        public void execute(Runnable jdkContinuation) {
          throw new IllegalStateException("a goroutine's thread has no fiber");
        }
      };

  private GoFiber(Thread virtual, Runnable task) {
    super(virtual, task);
  }

  static void start(String name, Runnable task) {
    Thread virtual = VirtualThreads.CALL.construct(NOT_YET, name, 0, task);
    VirtualThreads.soState(virtual, VirtualThreads.STARTED);
    new GoFiber(virtual, task).execute(task);
  }

  @Override
  void ended() {
    VirtualThreads.CALL.afterDone(virtual, /* notifyContainer= */ false);
  }
}
