package gmp.runtime;

import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A machine: an OS thread that runs Gs. Unless a field says otherwise, only it touches the field.
 */
public final class M extends Padded {
  private static final AtomicIntegerFieldUpdater<M> LOAN =
      AtomicIntegerFieldUpdater.newUpdater(M.class, "loan");

  /** Set before the thread starts. */
  int id;

  /** Set before the thread starts. */
  @SuppressWarnings("NullAway.Init")
  OsThread thread;

  /** The P that this M holds or has lent. Stale after sysmon takes it, until {@link #reclaimP}. */
  @Nullable P p;

  /** The last P that this M had; a G adrift leaves its timers there. */
  @Nullable P oldP;

  /** The lent P's id plus one, else zero. Cleared by this M or, by CAS, by sysmon. */
  private volatile int loan;

  private boolean lending;

  /** Whether this M has noticed that sysmon took its P, and is still counted as adrift. */
  boolean adrift;

  /** When the G first came back from a system call since it went adrift; else zero. */
  long returnedAdriftAt;

  /** Whether this M will never run another G, so that its own may be detached. */
  boolean dedicated;

  /** Until when the G is detached, or zero. Sysmon sets this just before it takes the P. */
  volatile long detachedUntil;

  /** Waits that have ended with the G detached. Others peek. */
  long detachedWaits;

  /** The G on this M. Sysmon peeks. */
  @Nullable G curG;

  /** False only while the G's own code runs, which is when hooks may call the scheduler. */
  boolean inScheduler = true;

  /** Written by a waker while this M sleeps. Publishes {@link #spinning} too. */
  volatile @Nullable P nextP;

  /** Whether this M is counted as looking for work. */
  boolean spinning;

  /** Whether this M's G has stopped the world. */
  boolean stoppedWorld;

  /** Depth of the program's own {@code lockOsThread} calls, which hold one lock between them. */
  public int programLocks;

  /** Whether the G has asked to leave. If not, the JVM has taken it off. */
  boolean requested;

  /**
   * What it asked for. This and the next are written only to change them, to spare a GC barrier.
   */
  SwitchReason request = SwitchReason.PARK;

  WaitReason requestedWait = WaitReason.PARK;
  long requestedDeadline;

  /** The earliest timer that this M has added and no idle M has been told of. */
  long unannouncedTimer = Scheduler.NEVER;

  /** When the G woke another, if {@link WakerHabits} is timing it; else zero. */
  long wokeAt;

  /** System calls begun. Sysmon peeks, to tell one call from the next. */
  long syscalls;

  /** Checks at which a G on this M has been asked to give way. An {@link Overrun} peeks. */
  int answers;

  /** The next idle or spare M. Guarded by that list's lock. */
  @Nullable M link;

  /** The M before this one on the list of {@link IdleMs}. Guarded by the dispatcher's lock. */
  @Nullable M newerIdle;

  /** Place in the table of all Ms. Guarded by that table's lock. */
  int slot;

  final GroupMeter meter = new GroupMeter();

  private int seed;

  M(int id) {
    this.id = id;
    this.seed = (id + 1) * 0x9E3779B9 | 1;
  }

  /** The M's number, from zero. */
  public int id() {
    return id;
  }

  /** The G whose own code is running on this M, or null while scheduler code runs. */
  public @Nullable G runningG() {
    return inScheduler ? null : curG;
  }

  /** Whether {@link Scheduler#check} has anything to do: this M's P is asked for, or gone. */
  boolean mustYield() {
    P lent = p;
    return lent == null || lent.preempt || loan == 0;
  }

  @Nullable Fiber runningFiber() {
    G g = runningG();
    return g == null ? null : g.fiber;
  }

  /** The G on this M, for an {@link Observer}. From another thread, the answer may be stale. */
  public @Nullable G peekG() {
    return curG;
  }

  /** The P that this M has, or had last, for an {@link Observer} on this M. */
  public @Nullable P lastP() {
    return oldP;
  }

  /** Whether the G that is suspending will wait, rather than stay runnable. */
  public boolean isParking() {
    return requested && request == SwitchReason.PARK;
  }

  /** Why it will wait. */
  public WaitReason requestedWait() {
    return requestedWait;
  }

  /** Whether that wait has a time-out. */
  public boolean hasDeadline() {
    return requestedDeadline != Scheduler.NEVER;
  }

  /** When that time-out is due, or {@link Scheduler#NEVER}. */
  public long deadline() {
    return requestedDeadline;
  }

  P heldP() {
    P held = p;
    if (held == null || lending) {
      throw new BrokenInvariant("M" + id + " does not hold a P");
    }
    return held;
  }

  G currentG() {
    G g = curG;
    if (g == null) {
      throw new BrokenInvariant("M" + id + " has no G");
    }
    return g;
  }

  /** Go's acquirep. */
  void acquireP(P idle) {
    if (p != null) {
      throw new BrokenInvariant("M" + id + " has P" + p.id + " and was given P" + idle.id);
    }
    idle.transition(P.IDLE, P.RUNNING);
    idle.m = this;
    p = idle;
    oldP = idle;
  }

  /** Go's releasep. */
  P releaseP() {
    P held = heldP();
    p = null;
    held.disown();
    return held;
  }

  /** Lets sysmon take the P. The release store publishes the P's queue to {@link #revoke}. */
  void lendP() {
    LOAN.lazySet(this, heldP().id + 1);
    lending = true;
  }

  /** Ends the loan, if there is one. Afterwards {@link #p} is null or held. */
  void reclaimP() {
    if (lending && LOAN.getAndSet(this, 0) == 0) {
      p = null;
      adrift = true;
    }
    lending = false;
  }

  /** Begins scheduler work on a running G's stack. Afterwards {@link #p} is null or held. */
  void enterFromG() {
    inScheduler = true;
    reclaimP();
  }

  /** Ends what {@link #enterFromG} began. */
  void returnToG() {
    if (p != null) {
      lendP();
    }
    inScheduler = false;
  }

  /** Whether a P is on loan to this M's G at this instant. */
  public boolean hasLoan() {
    return loan != 0;
  }

  /** Sysmon's side of {@link #reclaimP}: on success the caller owns {@code lent}. */
  boolean revoke(P lent) {
    return LOAN.compareAndSet(this, lent.id + 1, 0);
  }

  /** A xorshift step; steal order needs spread, not quality. */
  int nextRandom() {
    int x = seed;
    x ^= x << 13;
    x ^= x >>> 17;
    x ^= x << 5;
    seed = x;
    return x >>> 1;
  }
}
