package gmp.bench.harness;

import gmp.bench.harness.Subject.Kind;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A row of the {@link Catalog}. Its first metric is the headline, and lower is better there.
 *
 * @param smaller the workload that is the same at a tenth of the count, if any
 * @param chartTitle its heading in the chart, if it appears there
 * @param variant the agent options with which gmp also runs it, if any
 */
record Workload(
    String name,
    Probe probe,
    List<Metric> metrics,
    @Nullable String smaller,
    @Nullable String chartTitle,
    @Nullable String variant) {

  static Workload of(String name, Probe probe, Metric... metrics) {
    return new Workload(name, probe, List.of(metrics), null, null, null);
  }

  Workload tenTimes(String other) {
    return new Workload(name, probe, metrics, other, chartTitle, variant);
  }

  Workload charted(String title) {
    return new Workload(name, probe, metrics, smaller, title, variant);
  }

  Workload alsoWith(String agentOptions) {
    return new Workload(name, probe, metrics, smaller, chartTitle, agentOptions);
  }

  /** Those of the subjects that can take part, and then this workload's own variant of gmp. */
  List<Subject> subjects(List<Subject> chosen) {
    List<Subject> all = new ArrayList<>(chosen);
    if (variant != null) {
      for (Subject subject : chosen) {
        Subject varied = subject.withOwnOptions(variant);
        if (subject.name().equals(Kind.GMP.label)
            && chosen.stream().noneMatch(other -> other.name().equals(varied.name()))) {
          all.add(varied);
        }
      }
    }
    all.removeIf(subject -> !probe.suits(subject));
    return all;
  }

  Metric headline() {
    return metrics.get(0);
  }

  /** {@code kernel} selects {@code kernel-matrix} and its siblings. */
  boolean isSelectedBy(String word) {
    return name.equals(word) || name.startsWith(word + "-");
  }
}
