package gmp.agent.engine;

import gmp.agent.bytecode.rewrite.CheckSite;
import gmp.agent.jdk.Internals;
import gmp.runtime.OsThread;
import gmp.runtime.Overrun;
import gmp.runtime.Platform;
import gmp.runtime.Scheduler;
import gmp.runtime.SchedulerQueries;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Wakes dormant checks where Gs overrun, on a thread of its own. Reading a stack and waking a site
 * both wait for loops without a safepoint poll, and sysmon must meanwhile be free to take their Ps.
 */
final class CheckWaker implements Runnable {
  /** Made in advance, as a literal would be only at its first use, in a heap that may be full. */
  private static final String NAME = String.valueOf("gmp-checks");

  private static final long MILLISECOND = 1_000_000;
  private static final long LONGEST_REST = 500 * MILLISECOND;

  /** After so long, what an attempt found says nothing about the next. */
  private static final long MEMORY = 10_000 * MILLISECOND;

  /** The Gs in a row that an attempt looks at in vain. */
  private static final int MOST_MISSES = 3;

  private final Platform platform;
  private final AwakeSites awake = new AwakeSites();

  /** Sysmon publishes this by launching it. */
  private @Nullable OsThread thread;

  // Sysmon sets these two, and this thread clears them after an attempt.
  private volatile boolean requested;
  private volatile boolean urgent;

  /** Whether an urgent attempt has lately found nothing to wake. Writer: this thread. */
  private volatile boolean urgencyFailed;

  // The rest belongs to this thread.
  private long lastAttempt;
  private long rest;
  private int looks;

  CheckWaker(Platform platform) {
    this.platform = platform;
    // The JIT cannot fold a site before that class is initialized, and no G may be left to do it.
    Internals.initialize(List.of(CheckSite.class));
  }

  /** For sysmon: see {@link Platform#wakeChecks}. */
  boolean request(boolean urgently) {
    if (!CheckSite.anyInMethods() && !CheckSite.isSharedDormant()) {
      return false;
    }
    if (!requested || (urgently && !urgent)) {
      urgent = urgently;
      requested = true;
      if (!rouse()) {
        // With no thread to be had there is no M either, and only a check can free one.
        CheckSite.wakeAll();
        return false;
      }
    }
    return !urgencyFailed;
  }

  private boolean rouse() {
    if (thread != null) {
      thread.wake();
      return true;
    }
    try {
      thread = platform.newThread(NAME, null, this);
      thread.launch();
      return true;
    } catch (OutOfMemoryError noThread) {
      thread = null;
      return false;
    }
  }

  @Override
  public void run() {
    // The JVM's counts of threads are corrected for gmp's own as if none ever ended.
    for (OsThread self = thread; self != null; ) {
      long now = platform.nanoTime();
      if (now - lastAttempt > MEMORY) {
        rest = 0;
        urgencyFailed = false;
      }
      long restLeft = urgent && !urgencyFailed ? 0 : lastAttempt + rest - now;
      if (requested && (rest == 0 || restLeft <= 0)) {
        attempt(self);
      } else {
        long untilReview = awake.sleepIfIdle(now);
        long untilNext = requested ? restLeft : urgencyFailed ? MEMORY : Scheduler.NEVER;
        self.parkFor(Math.min(untilReview, untilNext));
      }
    }
  }

  /**
   * Code that has no check to wake must not be sampled without end, so failures space these out.
   */
  private void attempt(OsThread self) {
    boolean urgently = urgent;
    boolean woke = false;
    try {
      CheckSite.wakeShared();
      woke = CheckSite.anyInMethods() && wakeUntilAnswered(self, urgently);
    } catch (OutOfMemoryError heapFull) {
      CheckSite.wakeAll();
    } finally {
      Checks.armForWaker(0);
    }
    rest = woke ? 0 : Math.min(Math.max(2 * rest, MILLISECOND), LONGEST_REST);
    lastAttempt = platform.nanoTime();
    urgent = false;
    requested = false;
  }

  private boolean wakeUntilAnswered(OsThread self, boolean urgently) {
    Scheduler scheduler = Installed.scheduler();
    // Fewer Ps than CPUs are a limit that the user wants kept, and a G adrift uses up an M.
    boolean atAnyCost =
        urgently
            || scheduler.procs() < platform.usableCpus()
            || SchedulerQueries.msAreScarce(scheduler);
    boolean woke = false;
    for (int misses = 0; misses < MOST_MISSES; misses++) {
      List<Overrun> overruns = SchedulerQueries.overruns(scheduler);
      if (overruns.isEmpty()) {
        return woke;
      }
      // Sysmon arms a G adrift only for instants, which a check that is met seldom would miss.
      long threads = 0;
      for (Overrun overrun : overruns) {
        threads |= 1L << overrun.thread().id();
      }
      Checks.armForWaker(threads);
      Overrun next = overruns.get(Math.floorMod(looks++, overruns.size()));
      CheckSite site = new SiteSearch(next, self).cheapest(atAnyCost);
      if (site != null) {
        awake.wake(site);
        woke = true;
        misses = -1;
      }
    }
    if (urgently) {
      urgencyFailed = !woke;
    }
    return woke;
  }
}
