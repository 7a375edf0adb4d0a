package gmp.agent.engine.continuations.io;

import gmp.agent.engine.continuations.ContinuationFiber;
import gmp.agent.engine.continuations.ConvertedThread;
import gmp.agent.engine.syscalls.SyscallHooks;
import gmp.agent.jdk.BlockedThreads;
import gmp.agent.jdk.internal.vm.Continuation;
import gmp.agent.jdk.internal.vm.annotation.Hidden;

/**
 * Keeps a G on its M while a file channel has a note of that OS thread, which closing the channel
 * will signal. If the G loses its P meanwhile, it queues for another only afterwards.
 */
public final class SignalHooks {
  private SignalHooks() {}

  /** Whether the JDK would take the caller for a thread that has its own OS thread. */
  public static boolean onConvertedThread() {
    return ContinuationFiber.current() instanceof ConvertedThread;
  }

  /** Instead of {@code NativeThread.threadToSignal}, for such a caller. */
  public static Thread carrier() {
    return BlockedThreads.osThreadsNote();
  }

  /** At the start of {@code NativeThreadSet.add}. */
  @Hidden
  public static void adding() {
    if (ContinuationFiber.current() != null) {
      Continuation.pin();
    }
  }

  /** As {@code add} returns. A negative index means that it has noted no OS thread. */
  @Hidden
  public static int added(int index) {
    if (index < 0 && ContinuationFiber.current() != null) {
      Continuation.unpin();
    }
    return index;
  }

  /** As {@code NativeThreadSet.remove} returns. */
  @Hidden
  public static void removed(Object set, int index) {
    if (index >= 0 && ContinuationFiber.current() != null) {
      Continuation.unpin();
      SyscallHooks.exit();
    }
  }
}
