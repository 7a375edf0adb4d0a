package gmp.it.engines;

import gmp.testing.Probe;
import gmp.testing.Task;
import java.security.Permission;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.function.Executable;

/** Programs that use what later JDKs have removed. */
@SuppressWarnings({"deprecation", "removal"})
public final class OldHabits {
  private static final AtomicInteger STOPPED = new AtomicInteger();

  private OldHabits() {}

  public static void main(String[] args) throws Exception {
    Probe.assertGoroutine();
    if (args[0].equals("stop")) {
      stop(LockSupport::park, Thread.State.WAITING);
      stop(() -> Thread.sleep(60_000), Thread.State.TIMED_WAITING);
      stop(() -> LockSupport.parkNanos(Long.MAX_VALUE), Thread.State.TIMED_WAITING);
      System.out.println("stopped=" + STOPPED);
    } else {
      System.setSecurityManager(args[0].equals("policy") ? new SecurityManager() : new NoThreads());
      Thread.sleep(20);
    }
  }

  private static void stop(Executable waits, Thread.State state) throws Exception {
    Task task =
        Task.start(
            () -> {
              try {
                waits.execute();
              } catch (ThreadDeath expected) {
                boolean unused = Thread.interrupted();
                Thread.sleep(1);
                STOPPED.incrementAndGet();
              }
            });
    task.awaitState(state).thread().stop();
    task.join();
  }

  /** Forbids even privileged code to make a thread. */
  private static final class NoThreads extends SecurityManager {
    @Override
    public void checkPermission(Permission permission) {
      if (permission.getName().startsWith("modifyThread")) {
        throw new SecurityException(permission.getName());
      }
    }
  }
}
