package gmp.agent.diagnostics.jmx;

import gmp.runtime.Group;

/** One scheduling group. Times are totals, in seconds. */
public final class GroupFigures {
  private static final double NANOS_PER_SECOND = 1e9;

  private final Group group;

  GroupFigures(Group group) {
    this.group = group;
  }

  public int getWeight() {
    return group.weight();
  }

  /** In CPUs; infinite if there is none. */
  public double getLimit() {
    return group.limit();
  }

  public boolean isIdle() {
    return group.isIdle();
  }

  public double getCpuSeconds() {
    return (double) group.cpuNanos() / NANOS_PER_SECOND;
  }

  /** The time for which its threads have waited for a P, summed over them. */
  public double getWaitSeconds() {
    return (double) group.waitNanos() / NANOS_PER_SECOND;
  }

  /** The time for which its limit has kept it from running. */
  public double getThrottledSeconds() {
    return (double) group.throttledNanos() / NANOS_PER_SECOND;
  }
}
