package gmp.agent.advice;

import gmp.agent.base.Log;
import gmp.agent.options.Options;

/**
 * Sizes one pool. While tasks queue it measures them in rounds, of one task for each worker, and
 * follows a {@link SizeSearch}. If no task ends at all there is no rate to go by: the tasks may be
 * waiting for one that is still queued, so the pool grows. Workers that stay idle are dismissed.
 */
final class Foreman {
  private static final long MILLISECOND = 1_000_000;
  private static final long SHORTEST_ROUND = 100 * MILLISECOND;

  /** How long no task may end before the pool grows, unless its tasks have been that slow. */
  private static final long LEAST_PATIENCE = 100 * MILLISECOND;

  private static final long MOST_PATIENCE = 5_000 * MILLISECOND;

  /** A later visit means that the JVM was paused, which is not the tasks' doing. */
  private static final long LONGEST_STEP = 20 * MILLISECOND;

  private static final long IDLE_PERIOD = 3_000 * MILLISECOND;

  private final Crew crew;
  private final Pool pool;
  private final int widenMax;
  private final WaitSampler waits;
  private SizeSearch search = new SizeSearch();

  /** The pool's size when it was last left to itself. */
  private int sizeFound;

  private long lastVisit = System.nanoTime();
  private long lastDone;

  private boolean inRound;
  private long roundStart;
  private long doneAtRoundStart;

  /** How long tasks have queued without any ending, and at what point of that the pool grows. */
  private long silence;

  private long patience = LEAST_PATIENCE;

  private long idlePeriodStart = lastVisit;
  private int fewestIdle;

  Foreman(Crew crew, Pool pool, Options options) {
    this.crew = crew;
    this.pool = pool;
    this.widenMax = options.widenMax();
    this.waits = new WaitSampler(crew.workers, options.blocking());
  }

  /**
   * Looks at the pool, and returns whether the next look should come soon.
   *
   * @param named whether {@code widen} still names the pool
   */
  boolean visit(long now, boolean named) {
    long step = Math.min(now - lastVisit, LONGEST_STEP);
    lastVisit = now;
    if (!named || pool.ownSize() <= 1) {
      endRounds();
      if (crew.isWidened()) {
        shrinkTo(0);
      }
      return false;
    }
    int backlog = pool.backlog();
    int idle = backlog == 0 && crew.isWidened() ? pool.idle() : 0;
    // Growth that has emptied the queue is still judged, so long as the new workers have tasks.
    boolean loaded = backlog > 0 || (search.isTrying() && idle <= pool.size() / 8);
    if (loaded) {
      measure(now, step, backlog);
    } else {
      endRounds();
    }
    dismissIdle(now, idle);
    return loaded;
  }

  private void measure(long now, long step, int backlog) {
    long done = crew.tasksDone();
    boolean progressed = done != lastDone;
    lastDone = done;
    if (!inRound || (progressed && crew.hasDismissals())) {
      beginRound(now);
      return;
    }
    waits.sample();
    if (progressed) {
      patience = Math.min(Math.max(patience, 2 * silence), MOST_PATIENCE);
      silence = 0;
      endRoundIfComplete(now, backlog);
    } else {
      silence += step;
      if (silence >= patience && crew.canRecruit()) {
        breakSilence(now, backlog);
      }
    }
  }

  /** A round ends only as tasks do, so that workers which end theirs together are timed rightly. */
  private void endRoundIfComplete(long now, int backlog) {
    long tasks = lastDone - doneAtRoundStart;
    long length = now - roundStart;
    if (length >= SHORTEST_ROUND && tasks >= crew.workers.size() && crew.canRecruit()) {
      int size = pool.size();
      int wanted = search.next(size, (double) tasks / length, least(size), most(size, backlog));
      if (wanted > size) {
        growTo(wanted, size);
      } else if (wanted < size && crew.isWidened()) {
        shrinkTo(wanted);
      }
      beginRound(now);
    }
  }

  private void breakSilence(long now, int backlog) {
    int size = pool.size();
    int most = most(size, backlog);
    if (most > size) {
      search.dropTrial();
      growTo(most, size);
      beginRound(now);
    } else {
      waits.reset();
    }
    patience = silence + LEAST_PATIENCE;
  }

  private void beginRound(long now) {
    inRound = true;
    roundStart = now;
    doneAtRoundStart = lastDone;
    waits.reset();
  }

  private void endRounds() {
    inRound = false;
    silence = 0;
    patience = LEAST_PATIENCE;
    search.dropTrial();
  }

  /** A pool that has never had a second worker may be one whose tasks rely on that. */
  private int most(int size, int backlog) {
    int room = Math.min(widenMax - size, Math.min(size, backlog));
    return size > 1 && room > 0 && waits.mostlyWaiting() ? size + room : size;
  }

  private int least(int size) {
    return crew.isWidened() ? Math.max(pool.coreSize(), Math.min(sizeFound, pool.ownSize())) : size;
  }

  private void dismissIdle(long now, int idle) {
    fewestIdle = Math.min(fewestIdle, idle);
    if (now - idlePeriodStart >= IDLE_PERIOD) {
      if (crew.isWidened() && !inRound) {
        shrinkTo(pool.size() - fewestIdle);
      }
      idlePeriodStart = now;
      fewestIdle = idle;
    }
  }

  private void growTo(int wanted, int size) {
    if (!crew.isWidened()) {
      sizeFound = size;
    }
    report(size, wanted);
    crew.resize(wanted, 0);
    crew.recruit(() -> pool.addWorkers(wanted - size));
  }

  /** Goes no lower than the pool's own size. Once there, the pool is left to itself again. */
  private void shrinkTo(int wanted) {
    int size = pool.size();
    int least = least(size);
    if (size <= least) {
      crew.resize(0, 0);
      search = new SizeSearch();
      // An idle worker that was told to wait for good may now have a time-out.
      pool.rouse(0);
      return;
    }
    int width = Math.max(1, Math.max(wanted, least));
    crew.resize(width, Math.max(0, size - width));
    if (width < size) {
      report(size, width);
      pool.rouse(size - width);
    }
  }

  private void report(int from, int to) {
    if (Log.isVerbose()) {
      Log.detail("widen takes " + crew + " from " + from + " to " + to + " workers");
    }
  }
}
