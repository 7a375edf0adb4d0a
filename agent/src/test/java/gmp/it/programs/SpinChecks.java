package gmp.it.programs;

import gmp.testing.Check;
import gmp.testing.Task;
import java.lang.reflect.Method;
import java.util.concurrent.ForkJoinWorkerThread;

/** What the JDK hears when it asks whether to spin. For one P. */
public final class SpinChecks {
  private SpinChecks() {}

  @Check(since = 25)
  static void aGoroutineHasQueuedWorkOnlyWhileOthersWaitForItsP() throws Exception {
    Method hasQueuedWork = ForkJoinWorkerThread.class.getDeclaredMethod("hasKnownQueuedWork");
    hasQueuedWork.setAccessible(true);
    // A preemption or a waking G can spoil one look, so each answer is awaited.
    Task.until(() -> !(boolean) hasQueuedWork.invoke(null));
    Task.until(
        () -> {
          Task next = Task.start(() -> {});
          boolean answer = (boolean) hasQueuedWork.invoke(null);
          next.join();
          return answer;
        });
  }
}
