package gmp.runtime;

import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A goroutine: the scheduler's record of one {@link Fiber}. A dead G is reused for a later fiber.
 * Unless a field says otherwise, it belongs to whoever runs, queues or has just readied the G.
 */
public final class G {
  private static final AtomicIntegerFieldUpdater<G> STATUS =
      AtomicIntegerFieldUpdater.newUpdater(G.class, "status");

  /** State and wait reason. Anyone may move it from waiting to runnable, by CAS. */
  private volatile int status = GState.IDLE;

  long id;
  @Nullable Fiber fiber;

  /** The next G in a free list, or in a chain that is on its way to a queue. */
  @Nullable G link;

  /** The only M that can run this G, because the G is locked to it or its stack is still there. */
  @Nullable M boundM;

  /** The M on which the G waits while it is detached. Whoever ends the wait clears this. */
  volatile @Nullable M sleepsOn;

  /** Depth of {@code lockOsThread} calls. */
  int threadLocks;

  /** How many of those locks are the scheduler's: one if the G came with its own thread. */
  int adoptionLocks;

  /** Depth of system calls that the program has declared, inside which checks do nothing. */
  int declaredSyscalls;

  /** Whether the present wait has a time-out. */
  boolean timed;

  /** When the present wait began, by sysmon's coarse clock. */
  long waitSince;

  /** Whether it has run for a slice since it last waited or yielded. Sysmon sets this. */
  boolean ranWholeSlice;

  /** Whether its present turn was given it as one of the {@link LongRunners}. */
  boolean inLongTurn;

  /** Its use of a P as of {@link #useEpoch}, from sysmon's samples. It halves with each epoch. */
  long use;

  long useEpoch;

  /** How many more of its turns are taken to be long, since sysmon last saw a long one. */
  int longTurnsExpected;

  // For WakerHabits.
  int wakeBalance;
  int untimedWakes;

  /** What sysmon has seen it run since it last waited, yielded or went behind the long runners. */
  long busyNanos;

  /** Picks the waits for a P that {@link Latencies} times. */
  int timesRunnable;

  /** When the present wait for a P began, if it is one of those; else zero. */
  long runnableSince;

  /** Place in the table of all Gs. Guarded by that table's lock. */
  int slot;

  /** The group's queue that it is in, and its place there. Guarded by that queue's lock. */
  volatile @Nullable GroupQueue queuedIn;

  @Nullable G ahead;
  @Nullable G behind;
  int line;

  /** Whether its group has been found to deserve the turn that it is about to have. */
  boolean admitted;

  /** Whether its group owed it the present turn, having long served only Gs that had woken. */
  boolean inOwedTurn;

  // Gs are made side by side and run on different Ps, so they must not share a cache line. HotSpot
  // puts references last, so these leave the other fields together.
  @SuppressWarnings({"UnusedVariable", "MultiVariableDeclaration"})
  private @Nullable Object p0, p1, p2, p3, p4, p5, p6, p7, p8, p9, pa, pb, pc, pd, pe, pf;

  G() {}

  /** The goroutine id; never reused. */
  public long id() {
    return id;
  }

  /** The fiber that this G runs, or null while it is dead. */
  public @Nullable Fiber fiber() {
    return fiber;
  }

  /** One of the constants in {@link GState}. */
  public int state() {
    return GState.of(status);
  }

  /** Why the G waits, or null if it does not. */
  public @Nullable WaitReason waitReason() {
    int now = status;
    return GState.of(now) == GState.WAITING ? WaitReason.ofStatus(now) : null;
  }

  /** Whether the present wait has a time-out. */
  public boolean isTimed() {
    return timed;
  }

  /** When the present wait began, on {@link Scheduler#now}'s scale and to within a few slices. */
  public long waitSince() {
    return waitSince;
  }

  /** Whether the G is locked to its OS thread. */
  public boolean isLocked() {
    return threadLocks > 0;
  }

  /** As {@link #isLocked}, leaving out the lock that every adopted G has. */
  public boolean isLockedOnRequest() {
    return threadLocks > adoptionLocks;
  }

  /** Whether the G has stopped with its stack stuck on an M, though it is not locked to it. */
  public boolean isPinned() {
    return boundM != null && threadLocks == 0;
  }

  int lvStatus() {
    return status;
  }

  /** The G waits, yields, ends or becomes urgent, so it starts afresh. */
  void endLongRun() {
    ranWholeSlice = false;
    inLongTurn = false;
    busyNanos = 0;
  }

  /** The G has ended, and its next fiber may behave otherwise. */
  void forgetHabits() {
    endLongRun();
    use = 0;
    longTurnsExpected = 0;
    wakeBalance = 0;
    untimedWakes = 0;
  }

  Fiber liveFiber() {
    Fiber live = fiber;
    if (live == null) {
      throw new BrokenInvariant("G" + id + " has no fiber");
    }
    return live;
  }

  /** Go's casgstatus, for the changes that only the G's owner can make, which need no CAS. */
  void transition(int from, int to) {
    check(from, to);
    STATUS.lazySet(this, to);
  }

  /** Ends the wait that {@code waiting} describes. The one caller that wins must queue the G. */
  boolean claim(int waiting) {
    return status == waiting && STATUS.compareAndSet(this, waiting, GState.RUNNABLE);
  }

  /**
   * For the caller that has claimed the G, and has told the observer: lets a detached G go on.
   * False means that it is not one, and must be queued.
   */
  boolean release() {
    M m = sleepsOn;
    if (m != null) {
      sleepsOn = null;
      m.thread.wake();
    }
    return m != null;
  }

  private void check(int from, int to) {
    if (status != from || !GState.allows(from, to)) {
      throw badTransition(from, to);
    }
  }

  private BrokenInvariant badTransition(int from, int to) {
    return new BrokenInvariant(
        "G"
            + id
            + ": "
            + GState.name(GState.of(from))
            + " -> "
            + GState.name(GState.of(to))
            + ", found "
            + GState.name(state()));
  }
}
