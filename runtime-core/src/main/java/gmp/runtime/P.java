package gmp.runtime;

import org.jspecify.annotations.Nullable;

/** A processor: the right to run a G. Unless a field says otherwise, the P's owner writes it. */
public final class P extends Padded {
  // Go's numbers. Its state 2, for system calls, is gone here as it is there.
  static final int IDLE = 0;
  static final int RUNNING = 1;
  static final int STOPPED = 3;
  static final int DEAD = 4;

  final int id;
  final RunQueueOwner queue;

  /** The same queue, as other Ps may use it. */
  final RunQueueThief stealView;

  final TimerHeap timers;
  final Watch watch = new Watch();
  final LongRunners.Share share = new LongRunners.Share();

  /** Sysmon peeks. */
  volatile int status = STOPPED;

  /** Sysmon peeks. */
  @Nullable M m;

  /** Time slices begun. Sysmon peeks. */
  int schedTick;

  /** Gs taken from runnext, which begin no slice. Thieves peek. */
  int inheritedRuns;

  /** Whether a timer's G, and whether an urgent one, has run since the queues last had a turn. */
  boolean timerJumped;

  boolean urgentJumped;

  /** Whether its last turn went to a G that was in the way of another group. */
  boolean holderJumped;

  /** For {@link Courtesies}: the wake-ups made in one turn, which {@link #switches} names. */
  int wakes;

  int wakesTurn;

  /** The slice that a long runner gets, even if other Gs wait. */
  int longTurnAt;

  /** Slices that a long runner has ended by itself, for a G that it woke. Sysmon peeks. */
  int courtesies;

  /** Sysmon sets this to end the slice, and the owner clears it. Go's poisoned stackguard0. */
  volatile boolean preempt;

  /** Sysmon sets this when the global queue has waited for a whole slice. */
  volatile boolean globalOverdue;

  @Nullable G freeGs;
  int freeCount;
  long nextId;
  long idLimit;

  /** The next P on one of the dispatcher's lists. Guarded by the dispatcher's lock. */
  @Nullable P link;

  /** Whether the M that sysmon finds for this P is counted as spinning. Guarded likewise. */
  boolean awaitsSpinner;

  P(int id, GlobalRunQueue overflow, PMask timed) {
    this.id = id;
    this.timers = new TimerHeap(timed, id);
    LocalRunQueue ring = new LocalRunQueue(LocalRunQueue.CAPACITY, overflow);
    this.queue = ring;
    this.stealView = ring;
  }

  /** The P's number, from zero. */
  public int id() {
    return id;
  }

  /** The Gs in the local ring, runnext not counted. */
  public int queueLength() {
    return stealView.size();
  }

  /** A count that changes whenever the P begins to run a G. Others read it by a race. */
  int switches() {
    return schedTick + inheritedRuns;
  }

  void transition(int from, int to) {
    boolean allowed = from == IDLE ? to == RUNNING || to == STOPPED : to == IDLE || to == DEAD;
    if (status != from || !allowed || (to == DEAD && from != STOPPED) || from == DEAD) {
      throw new BrokenInvariant("P" + id + ": " + from + " -> " + to + ", found " + status);
    }
    status = to;
  }

  /** Cuts the link to the M. The caller still owns the P, and must pass it on. */
  void disown() {
    m = null;
    transition(RUNNING, IDLE);
  }

  void beginSlice() {
    schedTick++;
    if (preempt) {
      preempt = false;
    }
  }
}
