package gmp.bench.harness;

import gmp.bench.harness.Subject.Kind;
import gmp.bench.workload.Background;
import gmp.bench.workload.Limited;
import gmp.bench.workload.Program;
import gmp.bench.workload.Weighted;
import java.util.List;

/** The workloads for scheduling groups. Each also runs under gmp with no group. */
final class Grouped {
  private static final String HTTP = "-D" + Background.HTTP_PROPERTY + "=true";
  private static final String MONITOR = "-D" + Background.MONITOR_PROPERTY + "=true";
  private static final ProgramProbe TICKER = onTwoPs(Background.class, 16);

  static final List<Workload> ALL =
      List.of(
          Workload.of(
                  "groups-weights",
                  onTwoPs(Weighted.class, 300),
                  figure("error", "points from 75%"),
                  figure("share", "% of the work done by two threads"))
              .alsoWith("group.few.threads=few,group.few.weight=300,group.many.threads=many"),
          limited("groups-limit-own", "own"),
          limited("groups-limit-jdk", "jdk"),
          besideBatch("groups-idle-ticker", TICKER),
          besideBatch("groups-idle-monitor", TICKER.withFlag(MONITOR)),
          besideBatch("groups-idle-http", TICKER.withFlag(HTTP)),
          besideNiceBatch("groups-nice-ticker", TICKER),
          besideNiceBatch("groups-nice-http", TICKER.withFlag(HTTP)));

  private Grouped() {}

  private static ProgramProbe onTwoPs(Class<? extends Program> program, int threads) {
    return ProgramProbe.of(program, threads).withProcs(2).without(Kind.VIRTUAL, Kind.GO);
  }

  private static Metric figure(String key, String unit) {
    return Metric.of(key, unit).against(Kind.PLATFORM);
  }

  private static Workload limited(String name, String where) {
    ProgramProbe hogs = onTwoPs(Limited.class, 5).withFlag("-D" + Limited.PROPERTY + "=" + where);
    return Workload.of(name, hogs, figure("cpus", "CPUs used by the process"))
        .alsoWith("group.hogs.threads=hog,group.hogs.limit=0.5");
  }

  private static Workload besideBatch(String name, ProgramProbe service) {
    return latency(name, service).alsoWith("group.batch.threads=batch,group.batch.idle=on");
  }

  private static Workload besideNiceBatch(String name, ProgramProbe service) {
    ProgramProbe nice = service.withFlag("-D" + Background.NICE_PROPERTY + "=true");
    return latency(name, nice.without(Kind.VIRTUAL, Kind.GO, Kind.GMP));
  }

  private static Workload latency(String name, ProgramProbe service) {
    return Workload.of(
        name,
        service,
        figure("p99", "p99 lateness, ms"),
        figure("median", "median lateness, ms"),
        figure("step", "microseconds for a step of the batch"));
  }
}
