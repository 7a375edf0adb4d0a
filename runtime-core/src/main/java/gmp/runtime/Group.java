package gmp.runtime;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Gs that share a weight and a limit, as the tasks of a cgroup do. A group lasts as long as its
 * scheduler. Any thread may read it, and {@link Groups} changes it.
 */
public final class Group {
  public static final int DEFAULT_WEIGHT = 100;
  public static final int MAX_WEIGHT = 10_000;

  /** The limit of a group that has none. */
  public static final double NO_LIMIT = Double.POSITIVE_INFINITY;

  /** As with cgroups, a millisecond in a second. */
  public static final double MIN_LIMIT = 0.001;

  // A group of a lower tier runs before any of a higher one.
  static final int HOLDERS = 0;
  static final int OVERDUE = 1;
  static final int NORMAL = 2;
  static final int IDLE = 3;

  final int index;
  final GroupQueue queue;
  private final String name;

  volatile int weight = DEFAULT_WEIGHT;
  volatile double limit = NO_LIMIT;
  volatile boolean idle;

  /** All the CPU time that its Gs have used. */
  final AtomicLong used = new AtomicLong();

  // Sysmon writes the rest.
  volatile int tier = NORMAL;

  /** Its use of the CPU, divided by its weight. Within a tier, the least runs first. */
  volatile double virtualTime;

  /** Whether it has used up its limit, so that its queue is closed. */
  volatile boolean throttled;

  /** Whether its Gs may be left to the OS, with no P. */
  volatile boolean mayDetach;

  volatile long waitNanos;
  volatile long throttledNanos;

  final GroupShares.Account account = new GroupShares.Account();

  Group(String name, int index, GroupMask ready) {
    this.name = name;
    this.index = index;
    this.queue = new GroupQueue(ready, index);
  }

  public String name() {
    return name;
  }

  /** Its share of the CPU under contention. */
  public int weight() {
    return weight;
  }

  /** The most CPUs that it uses, or {@link #NO_LIMIT}. */
  public double limit() {
    return limit;
  }

  /** Whether it runs only when nothing else would. */
  public boolean isIdle() {
    return idle;
  }

  /** The CPU time that its Gs have used, with a P or without. */
  public long cpuNanos() {
    return used.get();
  }

  /** The time that its Gs have waited for a P, summed over them, apart from time throttled. */
  public long waitNanos() {
    return waitNanos;
  }

  /** The time for which its limit has kept it from running. */
  public long throttledNanos() {
    return throttledNanos;
  }

  /** Whether this group should run before {@code other}, and by more than {@code margin}. */
  boolean precedes(Group other, double margin) {
    int mine = tier;
    int theirs = other.tier;
    return mine != theirs ? mine < theirs : other.virtualTime - virtualTime > margin;
  }
}
