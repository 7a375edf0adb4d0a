package gmp.agent.engine;

import gmp.agent.bytecode.rewrite.CheckSite;
import gmp.runtime.Scheduler;
import java.util.HashMap;
import java.util.Map;

/** The sites that have been woken, which sleep again once no G gives way there. For one thread. */
final class AwakeSites {
  private static final long REVIEW_PERIOD = 5_000_000_000L;

  /** Each change recompiles the site's code, so one that is needed again stays awake longer. */
  private static final class History {
    long reviewsToSleep = 1;
    long idleReviews;
  }

  private final Map<CheckSite, History> histories = new HashMap<>();
  private int awake;
  private long lastReview;

  void wake(CheckSite site) {
    histories.putIfAbsent(site, new History());
    site.answered = true;
    awake++;
    site.wake();
  }

  /** Returns how long it is until the next review. */
  long sleepIfIdle(long now) {
    if (awake == 0) {
      return Scheduler.NEVER;
    }
    if (lastReview == 0 || now - lastReview >= REVIEW_PERIOD) {
      lastReview = now;
      try {
        for (Map.Entry<CheckSite, History> entry : histories.entrySet()) {
          review(entry.getKey(), entry.getValue());
        }
      } catch (OutOfMemoryError heapFull) {
        // The next review will do.
      }
    }
    return lastReview + REVIEW_PERIOD - now;
  }

  private void review(CheckSite site, History history) {
    history.idleReviews = site.answered || site.isDormant() ? 0 : history.idleReviews + 1;
    site.answered = false;
    if (history.idleReviews >= history.reviewsToSleep) {
      history.reviewsToSleep *= 4;
      awake--;
      site.sleep();
    }
  }
}
