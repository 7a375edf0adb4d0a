package gmp.agent.engine.continuations;

import gmp.agent.engine.Installed;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.Scheduler;
import gmp.runtime.WaitReason;

/** For places where a converted thread needs memory and a platform thread would not. */
public final class Shortages {
  private static final long PAUSE_NANOS = 5_000_000;

  private Shortages() {}

  /** Waits a moment, so that the caller can try again. Any other thread gets the error. */
  @Hidden
  public static void pause(OutOfMemoryError shortage) {
    if (!(ContinuationFiber.current() instanceof ConvertedThread converted)) {
      throw shortage;
    }
    Scheduler scheduler = Installed.scheduler();
    scheduler.waits().park(converted, WaitReason.IO, scheduler.deadlineAfter(PAUSE_NANOS));
  }
}
