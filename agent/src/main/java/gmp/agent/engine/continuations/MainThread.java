package gmp.agent.engine.continuations;

import static gmp.agent.engine.MainLaunch.LAUNCHER;

import gmp.agent.engine.Installed;
import gmp.agent.jdk.Internals;
import gmp.agent.jdk.Threads;
import gmp.agent.jdk.VirtualThreads;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.Scheduler;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/**
 * G 1. It borrows the launcher's {@code Thread} while the launcher's OS thread waits. When {@code
 * main} ends, that OS thread returns or throws in its place, so that the JVM reports the exception,
 * ends the thread and chooses the exit status as it always does.
 */
final class MainThread extends ConvertedThread {

  /** Whether the launcher's OS thread has a permit, which nothing can read and G 1 must inherit. */
  private static volatile boolean launcherPermit;

  private final MethodHandle main;
  private final @Nullable Object receiver;
  private final String @Nullable [] args;

  /**
   * The launcher waits to enter this monitor, which the keeper holds. Every other way to wait
   * answers to the interrupt status, which is now the G's.
   */
  private final Object gate = new Object();

  private final Carrier keeper = Carrier.keeper("gmp-main-keeper", new Keeper());
  private volatile boolean gateShut;
  private volatile boolean finished;
  private @Nullable Throwable thrown;

  MainThread(
      Class<?> owner, String descriptor, @Nullable Object receiver, String @Nullable [] args) {
    super(Thread.currentThread());
    this.receiver = receiver;
    this.args = args;
    this.main = find(owner, descriptor.startsWith("()"), receiver == null);
  }

  private static MethodHandle find(Class<?> owner, boolean noArgs, boolean isStatic) {
    MethodType type =
        noArgs
            ? MethodType.methodType(void.class)
            : MethodType.methodType(void.class, String[].class);
    try {
      return isStatic
          ? Internals.trusted().findStatic(owner, "main", type)
          : Internals.trusted().findVirtual(owner, "main", type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the running main method cannot be found", e);
    }
  }

  /** A thread that was not a G has been unparked. */
  static void unparked(@Nullable Object thread) {
    if (thread == LAUNCHER) {
      launcherPermit = true;
      ConvertedThread meanwhile = of(LAUNCHER);
      if (meanwhile != null) {
        Installed.scheduler().waits().givePermit(meanwhile);
      }
    }
  }

  /** The caller, which is not a G, has parked. */
  static void parked() {
    if (launcherPermit && Thread.currentThread() == LAUNCHER) {
      launcherPermit = false;
    }
  }

  /** Called by the launcher's thread. Returns or throws as {@code main} did. */
  @Hidden
  void runAndWait() {
    keeper.launch();
    while (!gateShut) {
      Threads.CALL.yield0();
    }
    KeepAlive.mainStarting();
    Threads.setContinuation(thread, stack);
    if (launcherPermit) {
      Installed.scheduler().waits().givePermit(this);
    }
    boolean spawned = false;
    try {
      Installed.scheduler().spawnMain(this);
      spawned = true;
    } finally {
      if (!spawned) {
        ended();
      }
    }
    synchronized (gate) {
      Threads.setContinuation(thread, null);
    }

    if (thrown != null) {
      Internals.rethrow(thrown);
    }
  }

  @Override
  @Hidden
  void body() {
    try {
      MethodHandle call = receiver == null ? main : main.bindTo(receiver);
      if (call.type().parameterCount() == 0) {
        call.invokeExact();
      } else {
        call.invokeExact(args);
      }
    } catch (Throwable uncaught) {
      thrown = uncaught;
    }
  }

  @Override
  void ended() {
    VirtualThreads.soState(virtual, VirtualThreads.TERMINATED);
    finished = true;
    keeper.wake();
  }

  private final class Keeper implements Runnable {
    @Override
    public void run() {
      KeepAlive successor = KeepAlive.on(keeper);
      synchronized (gate) {
        gateShut = true;
        while (!finished) {
          keeper.parkFor(Scheduler.NEVER);
        }
        successor.mainEnded();
      }
      successor.run();
    }
  }
}
