package gmp.runtime;

import org.jspecify.annotations.Nullable;

/**
 * Keeps Gs that compute from holding up Gs that mostly wait, as an OS does for its threads.
 *
 * <p>A G that has run for a whole slice without waiting or yielding is a <em>long runner</em> until
 * it does either. Long runners queue apart, are served last, and give way to any other G. So that
 * they do not starve in their turn, each P <em>owes</em> them half of its time.
 *
 * <p>Sysmon keeps the books, by sampling. Its writes to a G race with the G's own, and the worst
 * that a lost one does is to put that G in the wrong queue until it next waits.
 */
final class LongRunners {
  /**
   * Sysmon's pace for a while after a long runner has given way, since it may soon have to again.
   */
  private static final long MIN_LOOK_GAP = Sysmon.MILLISECOND / 2;

  private static final int WATCHFUL_SLICES = 10;

  /** One P's account. It belongs to sysmon's thread, apart from {@link #owed}. */
  static final class Share {
    /** Whether the P must serve long runners first. */
    volatile boolean owed;

    /** How much more of its time has gone to other Gs, while long runners waited. */
    private long debt;

    private int switches;
  }

  final GlobalRunQueue queue = new GlobalRunQueue();

  private final GlobalRunQueue others;
  private final long slice;
  private final long lookGap;

  // The rest belongs to sysmon's thread.
  private boolean anyRunning;
  private long watchfulUntil;

  /** Long runners that have been asked to make way for the global queue, and may be about to. */
  private int asked;

  private long firstAskedAt;

  LongRunners(GlobalRunQueue others, Config config) {
    this.others = others;
    this.slice = config.sliceNanos();
    this.lookGap = Math.max(MIN_LOOK_GAP, config.earlyGapNanos());
  }

  /** Queues a long runner. One that gave way has the rest of its slice before the others. */
  void push(G g) {
    if (g.busyNanos < slice) {
      queue.pushChainFirst(g, 1);
    } else {
      g.busyNanos = 0;
      queue.push(g);
    }
  }

  /** Whether the last round found one running. This and the rest are for sysmon. */
  boolean anyRunning() {
    return anyRunning;
  }

  void beginRound(long now) {
    anyRunning = false;
    if (now - firstAskedAt >= lookGap) {
      asked = 0;
    }
  }

  /** Charges the time since the last round to {@code g}, which is running on {@code p}. */
  void sample(P p, @Nullable G g, long elapsed) {
    Share share = p.share;
    int switches = p.switches();
    if (g != null && (g.longRunner || switches == share.switches)) {
      g.busyNanos += elapsed;
      if (g.busyNanos >= slice) {
        g.longRunner = true;
      }
    }
    share.switches = switches;
    if (g != null && g.longRunner) {
      anyRunning = true;
      // The credit lets a burst of other work through in one piece.
      share.debt = Math.max(share.debt - elapsed, -slice);
    } else {
      share.debt = queue.isEmpty() ? -slice : Math.min(share.debt + elapsed, 2 * slice);
    }
    boolean owed = share.debt > (share.owed ? 0 : slice / 5);
    if (owed != share.owed) {
      share.owed = owed;
    }
  }

  /** Whether {@code g} is a long runner that keeps another G from {@code p}, and is not owed. */
  boolean shouldGiveWay(P p, @Nullable G g) {
    return g != null
        && g.longRunner
        && !p.share.owed
        && (others.size() > asked || !p.stealView.isEmpty());
  }

  void askedToGiveWay(P p, long now) {
    watchfulUntil = now + WATCHFUL_SLICES * slice;
    if (p.stealView.isEmpty() && asked++ == 0) {
      firstAskedAt = now;
    }
  }

  /** When sysmon should look again for Gs that wait behind long runners. */
  long nextLook(long now) {
    return now < watchfulUntil && (anyRunning || !queue.isEmpty())
        ? now + lookGap
        : Scheduler.NEVER;
  }
}
