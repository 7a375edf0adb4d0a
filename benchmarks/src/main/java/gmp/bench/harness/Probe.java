package gmp.bench.harness;

import gmp.bench.harness.Subject.Kind;
import java.time.Duration;
import java.util.Map;

/** A way to measure a workload. */
interface Probe {
  /** More OS threads than this could endanger the machine. */
  int MOST_OS_THREADS = 10_000;

  /** Measures one subject once, in a fresh process, and returns figures by {@link Metric#key}. */
  Map<String, Double> measure(Trial trial) throws Exception;

  /** Whether the subject can take part. */
  default boolean suits(Subject subject) {
    return subject.kind() != Kind.IDLE_AGENT;
  }

  /** After this long a trial counts as hung. */
  default Duration timeLimit(Setup setup) {
    return setup.warmUp().multipliedBy(10).plus(setup.measure().multipliedBy(3)).plusSeconds(60);
  }
}
