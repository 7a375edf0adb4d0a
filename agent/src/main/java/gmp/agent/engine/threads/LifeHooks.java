package gmp.agent.engine.threads;

import gmp.agent.engine.Installed;
import gmp.agent.engine.StartSampler;
import gmp.agent.engine.ThreadCounts;
import gmp.agent.jdk.ThreadFields;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.M;

/** Hooks for a thread's start, interruption and end. */
public final class LifeHooks {
  private LifeHooks() {}

  /** Instead of {@code Thread.start0}. The new thread can be unparked before it has run. */
  @Hidden
  public static void start(Thread thread) {
    if (!(Installed.engineOrNull() instanceof ThreadsEngine engine && engine.converts(thread))) {
      ThreadFields.CALL.start0(thread);
      return;
    }
    Installed.platform().reserveStack();
    OsThreadFiber fiber = new OsThreadFiber(thread, false);
    StartSampler.starting(fiber);
    Installed.scheduler().spawner().noteCreator(fiber);
    OsThreadFibers.add(fiber);
    ThreadCounts.threadStarted();
    boolean started = false;
    try {
      Installed.scheduler().spawner().expect(fiber, fiber, false);
      ThreadFields.CALL.start0(thread);
      started = true;
    } finally {
      if (!started) {
        OsThreadFibers.remove(fiber);
        ThreadCounts.threadEnded();
        if (fiber.g() != null) {
          Installed.scheduler().spawner().dismiss(fiber);
        }
      }
    }
  }

  /** Opens a {@code run} method that may be a thread's. Returns once the caller has a P. */
  @Hidden
  public static void begin() {
    M unused = Installed.currentM(); // The platform adopts a thread when first asked for its M.
  }

  /** At the end of {@code Thread.exit}. */
  public static void end() {
    OsThreadFiber fiber = OsThreadFibers.of(Thread.currentThread());
    if (fiber != null) {
      if (!fiber.isMain) {
        ThreadFields.markExited(fiber.thread());
        ThreadCounts.threadEnded();
      }
      fiber.leave();
    }
  }
}
