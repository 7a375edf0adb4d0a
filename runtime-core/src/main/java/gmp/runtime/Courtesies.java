package gmp.runtime;

import org.jspecify.annotations.Nullable;

/**
 * Makes a running G give way where an OS would have let another thread in. A G that has been woken
 * or started otherwise waits until its P is free, and programs count on it running sooner.
 */
public final class Courtesies {
  /** Go's starvationThresholdNs. */
  private static final long STARVATION_NANOS = 1_000_000;

  /** A G that is back at a rendezvous so soon has had no use of what it was handed. */
  private static final long FUTILE_NANOS = 50_000;

  /** How many Gs one G may wake in a turn before it lets them run. A quarter of a P's queue. */
  private static final int WAKES_PER_TURN = LocalRunQueue.CAPACITY / 4;

  /** Making an OS thread takes about this many times as long as waking one. */
  private static final int WAKES_PER_START = 8;

  @Stable private final Platform platform;
  @Stable private final Clock clock;
  @Stable private final GlobalRunQueue global;
  @Stable private final LongRunners longRunners;
  @Stable private final Dispatcher dispatcher;
  @Stable private final Waits waits;
  @Stable private final GroupQueues groups;
  private final Inversions inversions;

  Courtesies(
      Platform platform,
      Clock clock,
      GlobalRunQueue global,
      LongRunners longRunners,
      Dispatcher dispatcher,
      Waits waits,
      GroupQueues groups,
      Inversions inversions) {
    this.platform = platform;
    this.clock = clock;
    this.global = global;
    this.longRunners = longRunners;
    this.dispatcher = dispatcher;
    this.waits = waits;
    this.groups = groups;
    this.inversions = inversions;
  }

  /** The calling fiber has found a lock taken, and will queue for it. */
  public void wantsLock(Fiber fiber) {
    fiber.lockWantedSince = 0;
  }

  /** It is about to park for that lock, for the first time or because a newcomer has taken it. */
  public void parksForLock(Fiber fiber) {
    long now = clock.now();
    if (fiber.lockWantedSince == 0) {
      fiber.lockWantedSince = now;
    }
    fiber.starving = now - fiber.lockWantedSince > STARVATION_NANOS;
  }

  /**
   * The calling fiber is about to wait at a rendezvous. A connection pool offers a connection that
   * way, and a newcomer may take it before the waiter has run, who then joins the end of the line.
   */
  public void awaitsPartner(Fiber fiber) {
    long now = clock.now();
    fiber.starving = fiber.metAt != 0 && now - fiber.metAt < FUTILE_NANOS;
    fiber.lockWantedSince = now;
  }

  /** That wait is over. */
  public void metPartner(Fiber fiber) {
    long now = clock.now();
    fiber.starving = false;
    fiber.metAt = now - fiber.lockWantedSince > STARVATION_NANOS ? now : 0;
  }

  /**
   * {@code LockSupport.unpark}. A fiber that is starving for a lock gets the caller's P at once, as
   * in the starvation mode of Go's mutex. Otherwise it would run when the caller next waits, which
   * the caller may only ever do with the lock held again.
   */
  public void unpark(Fiber fiber) {
    boolean starving = fiber.starving;
    if (starving) {
      fiber.starving = false;
    }
    waits.givePermit(fiber);
    M m = platform.currentM();
    if (groups.on && m != null && wokeOtherGroup(m, fiber)) {
      return;
    }
    if (starving || hasOutrun(m, 1)) {
      giveWay(m, SwitchReason.YIELD);
    } else if (m != null && m.curG != null && m.curG.ranWholeSlice) {
      letIn(m, m.curG, fiber.g);
    }
  }

  /** Gives way if the woken G's group is due. False means that groups have no say in the matter. */
  @DontInline
  private boolean wokeOtherGroup(M m, Fiber woken) {
    G waker = m.runningG();
    if (waker == null) {
      return false;
    }
    Fiber fiber = waker.liveFiber();
    boolean wasInTheWay = fiber.isInTheWay();
    if (wasInTheWay) {
      inversions.letGo(fiber, woken);
    }
    Group mine = groups.of(waker);
    Group theirs = woken.isInTheWay() ? groups.holders : groups.payer(woken);
    boolean outranked =
        theirs.tier < mine.tier
            && !theirs.throttled
            && dispatcher.idlePCount() + dispatcher.spinningCount() == 0;
    if (outranked || (wasInTheWay && mine.throttled)) {
      giveWay(m, SwitchReason.PREEMPT);
      return true;
    }
    return theirs.throttled || theirs.tier > mine.tier;
  }

  /** The caller has entered or left a group, whose turn this may not be. */
  public void changedGroup(M m) {
    G g = m.runningG();
    if (g == null) {
      return;
    }
    Group group = groups.of(g);
    boolean behindDefault =
        groups.standardWaits
            && !groups.standard.throttled
            && groups.standard.precedes(group, groups.margin());
    if (group.throttled
        || (dispatcher.idlePCount() == 0 && (behindDefault || groups.isOutranked(group)))) {
      giveWay(m, SwitchReason.YIELD);
    }
  }

  /** An OS, too, runs a thread that has used little at once, on the CPU of its waker. */
  @DontInline
  private void letIn(M m, G waker, @Nullable G woken) {
    P p = m.hasLoan() ? m.p : null;
    if (p != null
        && woken != null
        && p.stealView.peekNext() == woken
        && dispatcher.idlePCount() + dispatcher.spinningCount() == 0
        && longRunners.shouldLetIn(p, waker, woken)) {
      p.courtesies++;
      giveWay(m, SwitchReason.PREEMPT);
    }
  }

  /** The caller has started a platform thread. If it has lost its P, it queues for one first. */
  public void startedThread() {
    M m = platform.currentM();
    if ((m != null && !m.hasLoan()) || hasOutrun(m, WAKES_PER_START)) {
      giveWay(m, SwitchReason.YIELD);
    }
  }

  /**
   * Whether the caller has got too far ahead of the Gs that it has readied. Under an OS they would
   * have taken its CPU by now and finished their tasks, which is all that keeps a cached pool
   * small.
   */
  private boolean hasOutrun(@Nullable M m, int wakes) {
    P p = m == null || !m.hasLoan() ? null : m.p;
    if (p == null) {
      return false;
    }
    int turn = p.switches();
    p.wakes = (p.wakesTurn == turn ? p.wakes : 0) + wakes;
    p.wakesTurn = turn;
    if (p.wakes < WAKES_PER_TURN) {
      return false;
    }
    p.wakes = 0;
    return p.stealView.size() > 0 || !global.isEmpty();
  }

  /** The program did not ask to yield, so it must not fail for want of the stack to do so. */
  private void giveWay(@Nullable M m, SwitchReason how) {
    Fiber caller = m == null ? null : m.runningFiber();
    if (caller == null) {
      return;
    }
    try {
      waits.giveWay(caller, how);
    } catch (StackOverflowError tooDeep) {
      // Nothing has changed yet.
    }
  }
}
