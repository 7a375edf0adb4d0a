package gmp.agent.engine;

import gmp.agent.bytecode.rewrite.CheckSite;
import gmp.runtime.OsThread;
import gmp.runtime.Overrun;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the next check to wake for a G that overruns. The outermost goes first, since it runs least
 * often. So the check that at last ends the overrun is the cheapest that can.
 *
 * @param self the calling thread
 */
record SiteSearch(Overrun overrun, OsThread self) {
  /** A G that gets no CPU time within this is blocked, not busy. */
  private static final long LONGEST_PAUSE = 64 * Overrun.PATIENCE;

  /** Stands for its CPU time where that is not known. */
  private static final long LONG_ENOUGH = 8 * Overrun.PATIENCE;

  /** Null if the G answers meanwhile, or if its code has nothing left to wake. */
  @Nullable CheckSite cheapest(boolean atAnyCost) {
    if (!(overrun.fiber() instanceof ThreadFiber fiber) || !computesOn()) {
      return null;
    }
    // A method that is in only one of two samples is too brief for its checks to help.
    Set<CheckSite> earlier = new HashSet<>();
    int lastRank = atAnyCost ? CheckSite.LAST_RESORT : CheckSite.DEEPEST_RANK;
    for (StackTraceElement frame : stackOf(fiber)) {
      for (int rank = 0; rank <= lastRank; rank++) {
        CheckSite site = CheckSite.of(frame, rank);
        if (site != null && site.isDormant()) {
          earlier.add(site);
        }
      }
    }
    if (earlier.isEmpty() || !computesOn()) {
      return null;
    }
    StackTraceElement[] frames = stackOf(fiber);
    for (int depth = frames.length - 1; depth >= 0; depth--) {
      for (int rank = 0; rank <= lastRank; rank++) {
        CheckSite site = CheckSite.of(frames[depth], rank);
        if (earlier.contains(site)) {
          return overrun.continues() ? site : null;
        }
      }
    }
    return null;
  }

  /** Waits until the G has had enough CPU time to answer, and says whether it has failed to. */
  private boolean computesOn() {
    long before = overrun.thread().cpuNanos();
    for (long pause = Overrun.PATIENCE; pause <= LONGEST_PAUSE; pause *= 2) {
      self.parkFor(pause);
      if (!overrun.continues()) {
        return false;
      }
      if (before < 0
          ? pause >= LONG_ENOUGH
          : overrun.thread().cpuNanos() - before >= Overrun.PATIENCE) {
        return true;
      }
    }
    return false;
  }

  private static StackTraceElement[] stackOf(ThreadFiber fiber) {
    try {
      return fiber.thread().getStackTrace();
    } catch (RuntimeException overridden) {
      return new StackTraceElement[0];
    }
  }
}
