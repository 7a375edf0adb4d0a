package gmp.bench.harness;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A row of the {@link Catalog}. Its first metric is the headline, and lower is better there.
 *
 * @param smaller the workload that is the same at a tenth of the count, if any
 * @param chartTitle its heading in the chart, if it appears there
 */
record Workload(
    String name,
    Probe probe,
    List<Metric> metrics,
    @Nullable String smaller,
    @Nullable String chartTitle) {

  static Workload of(String name, Probe probe, Metric... metrics) {
    return new Workload(name, probe, List.of(metrics), null, null);
  }

  Workload tenTimes(String other) {
    return new Workload(name, probe, metrics, other, chartTitle);
  }

  Workload charted(String title) {
    return new Workload(name, probe, metrics, smaller, title);
  }

  Metric headline() {
    return metrics.get(0);
  }

  /** {@code kernel} selects {@code kernel-matrix} and its siblings. */
  boolean isSelectedBy(String word) {
    return name.equals(word) || name.startsWith(word + "-");
  }
}
