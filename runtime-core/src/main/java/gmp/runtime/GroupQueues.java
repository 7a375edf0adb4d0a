package gmp.runtime;

import org.jspecify.annotations.Nullable;

/**
 * The groups' part in a switch: which queue a G joins, and which group a P serves. The ordinary
 * queues count as those of the default group, so its Gs switch as they do with no groups. A G of
 * another group uses its group's queue, or the runnext of a waker in the same group.
 *
 * <p>Whoever queues a G here then calls {@link Dispatcher#wakeP}, as for the global queue.
 */
final class GroupQueues {
  /** How far behind another a group must be to take its P, in slices at the default weight. */
  private static final double MARGIN = 0.25;

  final GroupMask ready = new GroupMask();

  /** No G's own group: it has the Gs that hold what a G of another group waits for. */
  final Group holders = new Group("", 0, ready);

  final Group standard = new Group(Groups.DEFAULT, 1, ready);

  /** By index, with room at the end. Written under the lock of {@link Groups}. */
  volatile @Nullable Group[] all = {holders, standard};

  /** Whether there are groups. Nothing else here is used until there are. */
  volatile boolean on;

  /** Whether sysmon's last round found Gs in the ordinary queues. */
  volatile boolean standardWaits;

  private final Clock clock;

  GroupQueues(Clock clock) {
    this.clock = clock;
    holders.tier = Group.HOLDERS;
    standard.mayDetach = true;
  }

  double margin() {
    return MARGIN * clock.slice;
  }

  /** The group that pays for a fiber's time. */
  Group payer(@Nullable Fiber fiber) {
    Group group = fiber == null ? null : fiber.entered;
    if (group == null && fiber != null) {
      group = fiber.home;
    }
    return group == null ? standard : group;
  }

  /** The group in whose turn a G runs. */
  Group of(G g) {
    Fiber fiber = g.fiber;
    return fiber != null && fiber.isInTheWay() ? holders : payer(fiber);
  }

  boolean hasWork() {
    return on && ready.next(0) >= 0;
  }

  /** The Gs that are queued here and not throttled. */
  int length() {
    int length = 0;
    for (int index = ready.next(0); index >= 0; index = ready.next(index + 1)) {
      Group group = all[index];
      length += group == null ? 0 : group.queue.size();
    }
    return length;
  }

  /** Whether a G is queued here, even if its group is throttled. */
  boolean anyQueued() {
    for (Group group : all) {
      if (group != null && group.queue.size() > 0) {
        return true;
      }
    }
    return false;
  }

  /** Whether {@code g} must be queued here, rather than in an ordinary queue. */
  boolean takes(G g) {
    return on && (of(g) != standard || standard.throttled);
  }

  /** Whether {@code g} may not even have a P that is idle. */
  boolean holdsBack(G g) {
    return on && of(g).throttled;
  }

  /** Whether {@code g} may run without a P. */
  boolean mayDetach(@Nullable G g) {
    return !on || g == null || payer(g.fiber).mayDetach;
  }

  /** Whether {@code woken} may have the runnext of the G that woke it. */
  boolean mayFollow(@Nullable G waker, G woken) {
    return !takes(woken) || (waker != null && of(waker) == of(woken));
  }

  /** Queues a G that has woken or started. One that was woken for a lock holds up its queue. */
  void push(G g) {
    int place = g.ranWholeSlice || g.longTurnsExpected > 0 ? GroupQueue.BUSY : GroupQueue.WOKEN;
    push(g, g.liveFiber().contends ? GroupQueue.FIRST_WOKEN : place);
  }

  /** Queues a G that could have run on. If it had to stop, it has the rest of its slice first. */
  void pushStopped(G g, boolean yielded) {
    boolean unfinished = !yielded && g.busyNanos < clock.slice;
    if (!unfinished) {
      g.busyNanos = 0;
    }
    push(g, unfinished ? GroupQueue.FIRST_BUSY : GroupQueue.BUSY);
  }

  private void push(G g, int place) {
    g.admitted = false;
    Group group = of(g);
    group.queue.push(g, group == holders ? GroupQueue.WOKEN : place);
    // Whoever changed its group meanwhile may have looked for it too early.
    if (of(g) != group && group.queue.remove(g)) {
      push(g, place);
    }
  }

  /** Moves a G whose group has changed, if it is queued here. */
  boolean move(G g) {
    GroupQueue old = g.queuedIn;
    boolean moves = old != null && old != of(g).queue && old.remove(g);
    if (moves) {
      push(g);
    }
    return moves;
  }

  /** The group that should run next, of those that have Gs queued here. */
  @Nullable Group best() {
    Group best = null;
    for (int index = ready.next(1); index >= 0; index = ready.next(index + 1)) {
      Group group = all[index];
      if (group != null && (best == null || group.precedes(best, 0))) {
        best = group;
      }
    }
    return best;
  }

  /** A G that goes before those in the ordinary queues. */
  @Nullable G pollAhead(P p) {
    // Not twice running, since a holder may be waiting for some other G in a loop.
    G g = p.holderJumped || holders.queue.size() == 0 ? null : admit(holders.queue.poll());
    p.holderJumped = g != null;
    Group best = g == null ? best() : null;
    return best == null || standard.precedes(best, 0) ? g : admit(best.queue.poll());
  }

  /** A G for a P that has nothing else to run. */
  @Nullable G poll() {
    while (hasWork()) {
      Group best = best();
      G g = (best == null ? holders : best).queue.poll();
      if (g != null) {
        return admit(g);
      }
    }
    return null;
  }

  /** A G that has an M of its own. */
  @Nullable G pollBound(int start) {
    @Nullable Group[] groups = all;
    G g = null;
    for (int i = 0; i < groups.length && g == null; i++) {
      Group group = groups[Math.floorMod(start + i, groups.length)];
      g = group == null ? null : group.queue.pollBound();
    }
    return g;
  }

  private static @Nullable G admit(@Nullable G g) {
    if (g != null) {
      g.admitted = true;
    }
    return g;
  }

  /**
   * Whether a G that a P has found may run. If not, it has been queued here.
   *
   * @param inherited whether it was in runnext
   */
  boolean admits(G g, boolean inherited) {
    Group group = of(g);
    if (g.admitted || group == holders) {
      return true;
    }
    if ((inherited || group == standard) && !isOutranked(group)) {
      g.admitted = true;
      return true;
    }
    push(g);
    return false;
  }

  /** Whether a group is throttled, or is well ahead of one whose Gs are queued here. */
  boolean isOutranked(Group group) {
    Group best = best();
    return group.throttled || (best != null && best.precedes(group, margin()));
  }
}
