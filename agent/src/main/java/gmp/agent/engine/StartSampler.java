package gmp.agent.engine;

import gmp.agent.jdk.internal.vm.annotation.DontInline;
import gmp.runtime.Fiber;
import gmp.runtime.SchedulerQueries;
import java.util.Arrays;

/**
 * Keeps the starter's stack for a few of a crowded JVM's threads. The samples end with their
 * threads, so those of a leak add up, and the first dump can say where it comes from.
 */
public final class StartSampler {
  private static final int CROWD = 50;
  private static final long NANOS_A_WALK = 100_000_000;
  private static final long MOST_CREDIT_NANOS = 50 * NANOS_A_WALK;

  /** Enough to get past gmp, {@code Thread} and an executor. */
  private static final int FRAMES_KEPT = 20;

  // Starters race for both, and may walk twice.
  private static long spentUntil = -MOST_CREDIT_NANOS;
  private static long nextLook;

  private StartSampler() {}

  /** The caller is about to start {@code fiber}, and is not in scheduler code. */
  public static void starting(Fiber fiber) {
    long now = Installed.scheduler().coarseNow();
    if (now > nextLook) {
      look(fiber, now);
    }
  }

  /** The clock moves with sysmon's rounds, which spreads the samples over a burst of starts. */
  @DontInline
  private static void look(Fiber fiber, long now) {
    nextLook = now;
    if (SchedulerQueries.liveGs(Installed.scheduler()) < CROWD) {
      return;
    }
    spentUntil = Math.max(spentUntil, now - MOST_CREDIT_NANOS) + NANOS_A_WALK;
    nextLook = Math.max(now, spentUntil);
    try {
      // Unlike the Throwable, its frames keep no class loaded.
      StackTraceElement[] frames = new Throwable().getStackTrace();
      fiber.startedAt = Arrays.copyOf(frames, Math.min(frames.length, FRAMES_KEPT));
    } catch (OutOfMemoryError | StackOverflowError noRoom) {
      // The thread starts without a sample.
    }
  }
}
