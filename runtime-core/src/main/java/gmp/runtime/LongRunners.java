package gmp.runtime;

import org.jspecify.annotations.Nullable;

/**
 * Keeps Gs that compute from holding up Gs that mostly wait, as an OS does for its threads.
 *
 * <p>A <em>long runner</em> has used much of a P lately, in long slices, or has run for a whole
 * slice since it last waited or yielded. Long runners queue apart, are served last, and give way to
 * any other G. So that they do not starve in their turn, each P <em>owes</em> them half of its
 * time.
 *
 * <p>Sysmon keeps the books, by sampling. Its writes to a G race with the G's own, and the worst
 * that a lost one does is to put that G in the wrong queue for a while.
 */
final class LongRunners {
  /**
   * Sysmon's pace for a while after a long runner has given way, since it may soon have to again.
   */
  private static final long MIN_LOOK_GAP = Sysmon.MILLISECOND / 2;

  private static final int WATCHFUL_SLICES = 10;

  /** A G's recent use halves in between 16 and 32 slices. */
  private static final int EPOCH_BITS = 4;

  /** Where slices are shorter than this part of the longest, waiting in line costs little. */
  private static final int SHORT_SLICES = 32;

  /** How far along a queue sysmon looks for a G that is no long runner. */
  private static final int MOST_PEEKED = 32;

  private static final int LONG_TURNS_EXPECTED = 16;

  /** One P's account. It belongs to sysmon's thread, apart from {@link #owed}. */
  static final class Share {
    /** Whether the P must serve long runners first. */
    volatile boolean owed;

    /** How much more of its time has gone to other Gs, while long runners waited. */
    private long debt;

    private int switches;
    private int slices;
  }

  final GlobalRunQueue queue;

  private final GlobalRunQueue others;
  private final Processors ps;
  private long slice;
  private long lookGap;
  private int epochShift;

  /** The recent use that makes a long runner: about a twentieth of a P. */
  private long muchUse;

  /** Writer: sysmon. */
  private long epoch;

  // The rest belongs to sysmon's thread.
  private boolean anyRunning;

  /** The time, for each P, that the OS has kept from long slices. Epochs do not count it. */
  private long withheld;

  private long watchfulUntil;

  /** Long runners that have been asked to make way for the global queue, and may be about to. */
  private int asked;

  private long firstAskedAt;

  LongRunners(GlobalRunQueue queue, GlobalRunQueue others, Processors ps, Config config) {
    this.queue = queue;
    this.ps = ps;
    this.others = others;
    retune(config);
  }

  /** Epochs are numbered afresh, so each G's recent use is misjudged until it is next sampled. */
  void retune(Config config) {
    this.epoch = 0;
    this.slice = config.sliceNanos();
    this.lookGap = Math.max(MIN_LOOK_GAP, config.earlyGapNanos());
    this.epochShift =
        Math.min(Long.SIZE - Long.numberOfLeadingZeros(slice) + EPOCH_BITS, Long.SIZE - 1);
    this.muchUse = slice + Math.min(slice / 2, Long.MAX_VALUE - slice);
  }

  boolean includes(G g) {
    return g.ranWholeSlice || (g.use >= muchUse && recentUse(g) >= muchUse);
  }

  /** Whether the turn that {@code g} is about to have may be long, as one was lately. */
  static boolean expectsLongTurn(G g) {
    int left = g.longTurnsExpected;
    if (left > 0) {
      g.longTurnsExpected = left - 1;
    }
    return left > 0;
  }

  private long recentUse(G g) {
    return g.use >> Math.max(0, Math.min(epoch - g.useEpoch, Long.SIZE - 1));
  }

  /**
   * Whether {@code waker} should let the G that it has just woken run first. It would if it is not
   * about to wait anyway, and the other has used far less.
   */
  boolean shouldLetIn(P p, G waker, G woken) {
    return waker.ranWholeSlice && !p.share.owed && 2 * recentUse(woken) < recentUse(waker);
  }

  /** Takes the next long runner. */
  @Nullable G poll() {
    G g = queue.poll();
    if (g != null) {
      g.inLongTurn = true;
    }
    return g;
  }

  /** Queues a long runner. One that gave way has the rest of its slice before the others. */
  void push(G g) {
    if ((g.inLongTurn || g.ranWholeSlice) && g.busyNanos < slice) {
      queue.pushChainFirst(g, 1);
    } else {
      g.busyNanos = 0;
      queue.push(g);
    }
  }

  /**
   * Queues a long runner that has been woken. It goes first if it has used less than the one that
   * is first now, whose use keeps falling for as long as it waits.
   */
  void pushWoken(G g) {
    G first = queue.isEmpty() ? null : queue.peek(0);
    if (first != null && recentUse(g) < recentUse(first)) {
      queue.pushChainFirst(g, 1);
    } else {
      push(g);
    }
  }

  /** Whether the last round found one running. This and the rest are for sysmon. */
  boolean anyRunning() {
    return anyRunning;
  }

  void beginRound(long now) {
    anyRunning = false;
    long present = (now - withheld) >> epochShift;
    if (epoch < present) {
      epoch = present;
    }
    if (now - firstAskedAt >= lookGap) {
      asked = 0;
    }
  }

  /**
   * Charges the time since the last round to {@code g}, which is running on {@code p}.
   *
   * @param used the part of that time in which the OS gave the P's M a CPU
   */
  void sample(P p, @Nullable G g, long elapsed, long used) {
    Share share = p.share;
    int switches = p.switches();
    int slices = p.schedTick - p.courtesies;
    if (g != null) {
      boolean sameTurn = switches == share.switches;
      if (g.ranWholeSlice || g.inLongTurn || sameTurn) {
        g.busyNanos += used;
        if (g.busyNanos >= slice) {
          g.ranWholeSlice = true;
        }
      }
      if (sameTurn && used >= Sysmon.MILLISECOND / 2) {
        g.longTurnsExpected = LONG_TURNS_EXPECTED;
      }
      // A P that has been idle has had few slices too, but then nothing waits for it.
      boolean holdsUp = sameTurn || !p.stealView.isEmpty() || !others.isEmpty() || !queue.isEmpty();
      if (holdsUp && slices - share.slices - 2L <= used / Math.max(1, slice / SHORT_SLICES)) {
        g.use = recentUse(g) + used;
        g.useEpoch = epoch;
        withheld += (elapsed - used) / ps.count();
      }
    }
    share.switches = switches;
    share.slices = slices;
    if (g != null && includes(g)) {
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
        && includes(g)
        && !p.share.owed
        && (holdsUpOwnQueue(p) || othersWaiting() > asked);
  }

  private boolean holdsUpOwnQueue(P p) {
    boolean found = isOther(p.stealView.peekNext());
    for (int i = Math.min(p.stealView.size(), MOST_PEEKED) - 1; i >= 0 && !found; i--) {
      found = isOther(p.stealView.peek(i));
    }
    return found;
  }

  private int othersWaiting() {
    int count = others.size();
    for (int i = Math.min(count, MOST_PEEKED) - 1; i >= 0; i--) {
      count -= isOther(others.peek(i)) ? 0 : 1;
    }
    return count;
  }

  private boolean isOther(@Nullable G g) {
    return g != null && !includes(g);
  }

  void askedToGiveWay(P p, long now) {
    watchfulUntil = now + WATCHFUL_SLICES * slice;
    if (!holdsUpOwnQueue(p) && asked++ == 0) {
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
