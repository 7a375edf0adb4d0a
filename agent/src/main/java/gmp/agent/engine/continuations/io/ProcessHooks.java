package gmp.agent.engine.continuations.io;

import gmp.agent.engine.continuations.ContinuationFiber;
import gmp.agent.engine.continuations.ConvertedThread;
import gmp.agent.jdk.Processes;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * Hooks for {@code Process.waitFor} on Windows. The JDK waits there in native code that hears only
 * of its OS thread's interrupts, so a converted thread parks until the JDK's reaper sees the exit.
 */
public final class ProcessHooks {
  private ProcessHooks() {}

  /** Whether the JDK's own wait would be deaf to the caller's interrupts. */
  public static boolean missesInterrupts() {
    return ContinuationFiber.current() instanceof ConvertedThread;
  }

  /** At the start of {@code waitFor()}, which then finds that the process has ended. */
  @Hidden
  public static void awaitExit(Process process) throws InterruptedException {
    if (missesInterrupts()) {
      var unused = awaitExitFor(process, Long.MAX_VALUE, TimeUnit.NANOSECONDS);
    }
  }

  /** Instead of the timed {@code waitFor}. */
  @Hidden
  public static boolean awaitExitFor(Process process, long timeout, TimeUnit unit)
      throws InterruptedException {
    long nanos = unit.toNanos(timeout);
    if (nanos <= 0 || !process.isAlive()) {
      return !process.isAlive();
    }
    try {
      var unused = Processes.exitOf(process).get(nanos, TimeUnit.NANOSECONDS);
      return true;
    } catch (TimeoutException | ExecutionException notSeenToEnd) {
      return !process.isAlive();
    }
  }
}
