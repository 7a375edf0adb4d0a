package gmp.agent.diagnostics.jmx;

import java.util.Map;

/**
 * The attributes of {@code gmp:type=Scheduler}. Dashboards depend on them: add, and rename none.
 */
public interface SchedulerMXBean {
  String getEngine();

  int getProcs();

  /** The counters of {@code stats=FILE}. */
  Map<String, Long> getCounters();

  /** Go's {@code /sched} gauges and counters, under Go's names. Reading them visits every G. */
  Map<String, Long> getMetrics();

  /** Go's {@code /sched/latencies:seconds}: a sample of the times from runnable to running. */
  Distribution getLatencies();

  /** Go's {@code /sched/pauses/stopping/other:seconds}. */
  Distribution getStoppingPauses();

  /** Go's {@code /sched/pauses/total/other:seconds}. */
  Distribution getTotalPauses();

  /** Every G's state, stack and creator. */
  String dump();

  /** Each scheduling group, by name. There are none until one has been defined. */
  Map<String, GroupFigures> getGroups();

  /**
   * Changes settings, all or none, as the command {@code set} does.
   *
   * @param pairs such as {@code group.batch.threads=export-*,group.batch.limit=0.5}
   * @throws IllegalArgumentException if any is bad
   */
  void set(String pairs);
}
