package gmp.runtime;

import org.jspecify.annotations.Nullable;

/**
 * Turns what groups have used into the order in which they run, and closes the queues of those that
 * are over their limits. It runs on sysmon's thread.
 *
 * <p>Weights work by virtual time, as in Linux's fair scheduler. Idle groups keep theirs apart,
 * since they compete only with each other. A limit is a token bucket that can go into debt.
 */
final class GroupShares {
  /** A group may save up its limit for this long, which is a cgroup's default period. */
  private static final long BURST = 100 * Sysmon.MILLISECOND;

  /** A throttled group runs again once it has saved up for this long. */
  private static final long REFILL = 10 * Sysmon.MILLISECOND;

  /** No debt takes longer than this to repay. */
  private static final long LONGEST_DEBT = 60_000 * Sysmon.MILLISECOND;

  /** Idle groups that have waited so many slices get a tenth of one, so that none can hang. */
  private static final int IDLE_PATIENCE = 10;

  /** Sysmon's books for one group. */
  static final class Account {
    /** Its Gs that run, and that wait for a P, as of this round. */
    int running;

    int waiting;

    /** The part of its latest use that was made without a P. */
    long withoutP;

    private long billed;
    private boolean idle;
    private double limit = Group.NO_LIMIT;

    /** CPU time that it may yet use. */
    private double balance;

    /** Virtual time that it has run up without a P, and has yet to make up for. */
    private double arrears;

    private int busyTurns;
    private long busyMovedAt;
  }

  /** The groups that compete with each other: the idle ones, or the rest. */
  private static final class League {
    /** Follows the least virtual time of the groups that want to run, and never falls. */
    double floor;

    double least;
    int active;
    @Nullable Group firstWaiting;
  }

  private final GroupQueues queues;
  private final Clock clock;
  private final Processors ps;
  private final Dispatcher dispatcher;
  private final League normal = new League();
  private final League idle = new League();

  private long idleServedAt;
  private long idleUsed;
  private boolean idleOverdue;

  /** The CPUs in use, averaged over about {@link #REFILL}. */
  private double load;

  /** When a limit next needs a look. */
  long nextLook;

  GroupShares(GroupQueues queues, Clock clock, Processors ps, Dispatcher dispatcher) {
    this.queues = queues;
    this.clock = clock;
    this.ps = ps;
    this.dispatcher = dispatcher;
  }

  /** The caller has counted the running Gs, and the waiting ones of the ordinary queues. */
  void update(long now, long elapsed) {
    nextLook = Scheduler.NEVER;
    load *= Math.max(0, 1 - (double) elapsed / REFILL);
    begin(normal);
    begin(idle);
    @Nullable Group[] all = queues.all;
    for (Group group : all) {
      if (group != null && group != queues.holders) {
        bill(group, now, elapsed);
      }
    }
    raiseFloor(normal);
    raiseFloor(idle);
    watchIdleGroups(now);
    for (Group group : all) {
      if (group != null && group != queues.holders) {
        rank(group);
      }
    }
  }

  private static void begin(League league) {
    league.least = Double.POSITIVE_INFINITY;
    league.active = 0;
    league.firstWaiting = null;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Sysmon is the only writer.
  private void bill(Group group, long now, long elapsed) {
    Account account = group.account;
    long used = group.used.get() - account.billed;
    account.billed += used;
    League league = group.idle ? idle : normal;
    if (account.idle != (league == idle)) {
      account.idle = league == idle;
      account.arrears = 0;
      group.virtualTime = league.floor;
    }
    if (used > 0) {
      long withoutP = Math.min(account.withoutP, used);
      group.virtualTime = group.virtualTime + weighted(group, used - withoutP) / ps.count();
      account.arrears += weighted(group, withoutP) / ps.count();
      load += (double) used / (double) Math.max(elapsed, REFILL);
      idleUsed += account.idle ? used : 0;
    }
    account.withoutP = 0;
    account.waiting += group.queue.size();
    if (group.throttled) {
      group.throttledNanos = group.throttledNanos + elapsed;
    } else if (account.waiting > 0) {
      group.waitNanos = group.waitNanos + account.waiting * elapsed;
    }
    applyLimit(group, used, now, elapsed);
    watchBusyLine(group, now);
    if (isActive(group)) {
      league.active++;
      league.least = Math.min(league.least, group.virtualTime);
      Group first = league.firstWaiting;
      if (account.waiting > 0 && (first == null || group.virtualTime < first.virtualTime)) {
        league.firstWaiting = group;
      }
    }
  }

  private static boolean isActive(Group group) {
    return !group.throttled && group.account.running + group.account.waiting > 0;
  }

  private static double weighted(Group group, long nanos) {
    return (double) nanos * Group.DEFAULT_WEIGHT / group.weight;
  }

  private void applyLimit(Group group, long used, long now, long elapsed) {
    Account account = group.account;
    double limit = group.limit;
    boolean throttled = false;
    if (limit != account.limit) {
      // A new limit forgives old debts, but setting limits again and again must gain nothing.
      boolean first = account.limit == Group.NO_LIMIT || limit == Group.NO_LIMIT;
      account.balance = first ? 0 : Math.max(account.balance, -limit * BURST);
      account.limit = limit;
    }
    if (limit != Group.NO_LIMIT) {
      double balance = account.balance + limit * elapsed - used;
      balance = Math.max(-limit * LONGEST_DEBT, Math.min(balance, limit * BURST));
      account.balance = balance;
      throttled = balance < (group.throttled ? limit * REFILL : 0);
      if (throttled) {
        nextLook = Math.min(nextLook, now + (long) (REFILL - balance / limit));
      } else if (used > 0 || account.running + account.waiting > 0) {
        nextLook = Math.min(nextLook, now + Sysmon.MILLISECOND + (long) (balance / ps.count()));
      }
    }
    if (throttled != group.throttled) {
      group.throttled = throttled;
      group.queue.close(throttled);
      if (!throttled && group.queue.size() > 0) {
        dispatcher.wakeP();
      }
    }
  }

  /** Gs that keep waking must not starve those of their group that compute. */
  private void watchBusyLine(Group group, long now) {
    Account account = group.account;
    GroupQueue queue = group.queue;
    if (queue.size() == queue.woken() || group.throttled || queue.busyTurns != account.busyTurns) {
      account.busyTurns = queue.busyTurns;
      account.busyMovedAt = now;
    } else if (queue.woken() > 0 && now - account.busyMovedAt >= clock.slice) {
      queue.busyOverdue = true;
    }
  }

  /** A group with too few Gs to use its share would hold the floor down, and save up for ever. */
  private void raiseFloor(League league) {
    if (league.active > 0) {
      league.floor = Math.max(league.floor, league.least);
    }
    Group first = league.firstWaiting;
    if (first != null) {
      league.floor = Math.max(league.floor, first.virtualTime - longestLead(first));
    }
  }

  /** How far ahead a group can fairly get: by a turn on every P that sysmon ends late. */
  private double longestLead(Group group) {
    return Math.max(
        weighted(group, 2 * Math.max(clock.slice, Sysmon.MAX_DELAY)), (double) clock.slice);
  }

  private void watchIdleGroups(long now) {
    if (idle.firstWaiting == null || idleUsed >= clock.slice / 10) {
      idleServedAt = now;
      idleUsed = 0;
    }
    idleOverdue = now - idleServedAt >= IDLE_PATIENCE * clock.slice;
  }

  private void rank(Group group) {
    Account account = group.account;
    League league = account.idle ? idle : normal;
    double ceiling = league.floor + longestLead(group);
    // The slice of credit lets a group that uses little take a P as soon as it wakes.
    double time = Math.max(group.virtualTime, league.floor - clock.slice);
    if (!isActive(group) || league.firstWaiting == null) {
      time = Math.min(time, ceiling);
    }
    if (league.active <= (isActive(group) ? 1 : 0)) {
      account.arrears = 0;
    }
    double repaid = Math.max(0, Math.min(account.arrears, ceiling - time));
    account.arrears -= repaid;
    if (time + repaid != group.virtualTime) {
      group.virtualTime = time + repaid;
    }
    // The OS knows no weights, so it is left only Gs that take nothing from another group.
    boolean takes =
        league.active > 1
            && 2 * load > ps.count()
            && time + repaid - league.least > queues.margin();
    boolean mayDetach = !account.idle && !group.throttled && !takes;
    if (mayDetach != group.mayDetach) {
      group.mayDetach = mayDetach;
    }
    int tier = !account.idle ? Group.NORMAL : idleOverdue ? Group.OVERDUE : Group.IDLE;
    if (tier != group.tier) {
      group.tier = tier;
    }
  }
}
