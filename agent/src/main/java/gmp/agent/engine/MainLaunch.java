package gmp.agent.engine;

import gmp.agent.jdk.internal.vm.annotation.Hidden;
import org.jspecify.annotations.Nullable;

/** Picks the launcher's call of {@code main} out from all calls of methods with that name. */
public final class MainLaunch {
  /** The thread that the program knows as main. */
  public static final Thread LAUNCHER = Thread.currentThread();

  private static volatile boolean pending;

  private MainLaunch() {}

  static void expect(boolean becomesG) {
    pending = becomesG;
  }

  /** Whether the launcher has yet to call a {@code main} that is to become G 1. */
  public static boolean isPending() {
    return pending;
  }

  /** Opens every {@code main} method. True means that the method has now run, as G 1. */
  @Hidden
  public static boolean offer(
      Class<?> owner, String descriptor, @Nullable Object receiver, String @Nullable [] args) {
    if (!pending || Thread.currentThread() != LAUNCHER || !isOutermostCall()) {
      return false;
    }
    pending = false;
    Engine engine = Installed.engine();
    return engine.policy.convertsMain(LAUNCHER)
        && engine.runMain(owner, descriptor, receiver, args);
  }

  private static boolean isOutermostCall() {
    int programFrames = 0;
    for (StackTraceElement frame : new Throwable().getStackTrace()) {
      if (!AgentFrames.includes(frame)) {
        programFrames++;
      }
    }
    return programFrames == 1;
  }
}
