package gmp.it.programs;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Task;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.concurrent.TimeUnit;

/** The hook that serves {@code Process.waitFor} on Windows, called here on any system. */
public final class WindowsProcessChecks {
  private WindowsProcessChecks() {}

  @Check
  static void aWaitEndsAtItsTimeOutAnInterruptOrTheExit() throws Throwable {
    Process cat = new ProcessBuilder("cat").start();
    assertFalse(waitFor(cat, 0, DAYS));
    assertFalse(waitFor(cat, 1, MILLISECONDS));
    Task.start(
            () -> {
              assertThrows(InterruptedException.class, () -> waitFor(cat, Long.MAX_VALUE, DAYS));
              assertFalse(Thread.interrupted());
            })
        .awaitInside("get")
        .interruptAndJoin();
    Task waiter = Task.start(() -> assertTrue(waitFor(cat, 1, DAYS))).awaitInside("get");
    cat.getOutputStream().close();
    waiter.join();
  }

  private static boolean waitFor(Process process, long timeout, TimeUnit unit) throws Throwable {
    MethodHandle hook =
        MethodHandles.publicLookup()
            .findStatic(
                Class.forName("gmp.agent.engine.continuations.io.ProcessHooks", false, null),
                "awaitExitFor",
                MethodType.methodType(boolean.class, Process.class, long.class, TimeUnit.class));
    return (boolean) hook.invokeExact(process, timeout, unit);
  }
}
