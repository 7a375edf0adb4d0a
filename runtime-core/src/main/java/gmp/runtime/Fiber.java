package gmp.runtime;

import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * One thread of the program, as an engine gives it to the scheduler: a stack that can be entered
 * and left. Unlike its {@link G}, a fiber is never reused. A waker that races with the fiber's end
 * may still wake the G's next fiber, which is harmless since any park may return without cause.
 */
public abstract class Fiber {
  private static final AtomicIntegerFieldUpdater<Fiber> LISTED =
      AtomicIntegerFieldUpdater.newUpdater(Fiber.class, "listed");

  /** Set before the G is first queued, and cleared as the fiber ends. */
  @Nullable G g;

  /** {@code LockSupport}'s permit. Anyone sets it; only a park by this fiber clears it. */
  volatile boolean permit;

  /** The permit came with the end of a park. Written by whoever claimed the G, and by the G. */
  boolean permitInHand;

  /**
   * A wake-up that came while the G was not waiting. Apart from the permit, so as not to eat it.
   */
  volatile boolean signal;

  /** Ends timed waits. Made with the G, so that sleeping needs no memory. */
  @Nullable Timer alarm;

  /** When the fiber first parked for the lock that it wants, else zero. Only it touches this. */
  long lockWantedSince;

  /** Whether it has lost that lock to others for too long. Its waker clears this. */
  boolean starving;

  /** When it last came back from a long wait at a rendezvous, else zero. Only it touches this. */
  long metAt;

  /** Time that sysmon has seen this fiber on a P. Writer: sysmon. */
  long sampledNanos;

  /** Until when another stall would show that the fiber makes a habit of it. Sysmon's. */
  long suspectUntil;

  // Both are written once, before the G is first queued. A name keeps no dead thread reachable.
  long creatorId;
  String creatorName = "";

  /** The starter's innermost frames, if the engine kept them. The scheduler never reads them. */
  public StackTraceElement @Nullable [] startedAt;

  /** Whatever the {@link Observer} keeps about this fiber. The scheduler never reads it. */
  public @Nullable Object notes;

  // For Groups. Null stands for none, or for the default group.
  volatile @Nullable Group entered;
  volatile @Nullable Group home;
  @Nullable Group inherited;
  Groups.@Nullable Rules classifiedBy;
  int turns;

  /** Whether its last wait was for a lock or a monitor. This and the rest are for Inversions. */
  volatile boolean contends;

  /** Whether it is on its M, and has stopped using the CPU. */
  volatile boolean stalled;

  volatile @Nullable Object awaitedLock;

  /** The fiber that has what this one waits for, and the fiber that waits for this one. */
  volatile @Nullable Fiber obstacle;

  volatile @Nullable Fiber obstructs;
  private volatile int listed;
  @Nullable Fiber nextListed;

  protected Fiber() {}

  /** Whether a fiber of another group is waiting for this one. */
  final boolean isInTheWay() {
    Fiber waiter = obstructs;
    return waiter != null && waiter.obstacle == this;
  }

  final boolean claimListing() {
    return listed == 0 && LISTED.compareAndSet(this, 0, 1);
  }

  final void dropListing() {
    listed = 0;
  }

  /** The turns that it has begun since there have been groups. Others read it by a race. */
  public final int turns() {
    return turns;
  }

  /** Whether it has been woken from a wait for a lock or a monitor, and has yet to run. */
  public final boolean wasWokenForLock() {
    G mine = g();
    return contends && mine != null && mine.state() == GState.RUNNABLE;
  }

  /** Wakes this fiber, and returns its G if the caller has thereby become the one to queue it. */
  final @Nullable G claimOrSignal() {
    G claimed = claimG();
    if (claimed == null) {
      signal = true;
      claimed = claimG();
    }
    return claimed;
  }

  private @Nullable G claimG() {
    G mine = g;
    if (mine == null) {
      return null;
    }
    int status = mine.lvStatus();
    boolean wakeable = GState.of(status) == GState.WAITING && status != WaitReason.MONITOR.status();
    return wakeable && mine.claim(status) ? mine : null;
  }

  /** The id of the G that started this fiber, or zero if its creator was no G. Go's parentGoid. */
  public final long creatorId() {
    return creatorId;
  }

  /** The name that the creating thread had at the time. */
  public final String creatorName() {
    return creatorName;
  }

  /** This fiber's G, or null before the fiber starts and after it ends. */
  public final @Nullable G g() {
    G mine = g;
    return mine != null && mine.fiber == this ? mine : null;
  }

  /** An estimate of the time that this fiber has run, from sysmon's samples. */
  public final long sampledNanos() {
    return sampledNanos;
  }

  /** The {@code Thread} that the program knows this fiber as. */
  public abstract Thread thread();

  /**
   * Whether the thread's interrupt status is set. Whoever sets it then calls {@link Waits#wake}.
   */
  public abstract boolean isInterrupted();

  /**
   * Runs the fiber on the calling M until it suspends, blocks on a monitor or ends. Go's gogo.
   *
   * @return whether it has ended
   */
  protected abstract boolean resume(M m);

  /** Whether the fiber should make this switch on its M, although its stack could leave. */
  protected boolean staysOnM(SwitchReason why) {
    return false;
  }

  /**
   * Leaves the M, so that {@link #resume} returns, and comes back at the next resume. Go's mcall.
   *
   * @return false at once if the stack cannot leave this M
   */
  protected abstract boolean suspend();

  /** Whether the fiber is in a section that must not stop, even on its own M. */
  protected boolean isCritical() {
    return false;
  }

  /** Called by the fiber when it runs again, after a switch for which it stayed on its M. */
  protected void switchedInPlace(SwitchReason why) {}

  /**
   * Called on the M after the fiber left it without {@link #suspend}, once its G is waiting. From
   * here on the engine may call {@link Waits#unblock}. Go's unlockf.
   */
  protected void blocked() {}
}
