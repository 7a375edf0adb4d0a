package gmp.bench.harness;

import gmp.bench.harness.Subject.Kind;
import gmp.bench.load.Loopback;
import gmp.bench.workload.Driver;
import gmp.bench.workload.TomcatClients;
import gmp.bench.workload.TomcatServer;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The {@link Catalog}'s real applications, each launched as its own scripts would launch it. */
final class Applications {
  private static final Metric WARM_CPU = metric("warm-cpu", "warm: CPU µs a unit");
  private static final Metric WHOLE_CPU = metric("cpu", "whole: CPU µs a unit");
  private static final List<Metric> OTHERS =
      List.of(
          metric("warm-rate", "warm: units a second"),
          metric("rate", "whole: units a second"),
          metric("warm-p99", "warm: p99 latency, ms"),
          metric("p99", "whole: p99 latency, ms"),
          metric("warm-threads", "warm: OS threads"),
          metric("threads", "whole: OS threads"),
          metric("warm-memory", "warm: resident MB"),
          metric("memory", "whole: resident MB"));

  /** The figures whose ratios have a mean over the applications, with the targets of that mean. */
  static final List<Metric> MEANS = metrics(0.9, 1);

  private static final Fixture.Maker NOTHING = Fixture.of(Map.of());
  private static final String NATIVE_ACCESS = "--enable-native-access=ALL-UNNAMED";

  private static final List<String> KAFKA =
      List.of(
          "-Xms1g",
          "-XX:+UseG1GC",
          "-XX:MaxGCPauseMillis=20",
          "-XX:InitiatingHeapOccupancyPercent=35",
          "kafka.Kafka",
          "server.properties");

  private static final List<String> SPARK =
      Stream.concat(
              Stream.of(
                      "java.lang",
                      "java.lang.invoke",
                      "java.lang.reflect",
                      "java.io",
                      "java.net",
                      "java.nio",
                      "java.util",
                      "java.util.concurrent",
                      "java.util.concurrent.atomic",
                      "jdk.internal.ref",
                      "sun.nio.ch",
                      "sun.nio.cs",
                      "sun.util.calendar")
                  .map(name -> "--add-opens=java.base/" + name + "=ALL-UNNAMED"),
              Stream.of(NATIVE_ACCESS, "gmp.bench.apps.spark.Queries"))
          .toList();

  static final List<Workload> ALL =
      List.of(
          row("kafka", new AppProbe("kafka", KAFKA, "gmp.bench.apps.kafka.Clients", NOTHING)),
          row(
              "grpc",
              new AppProbe(
                  "grpc",
                  List.of(NATIVE_ACCESS, "gmp.bench.apps.grpc.Calls"),
                  null,
                  Fixture::certificate)),
          row(
              "spring",
              new AppProbe(
                  "spring",
                  List.of("gmp.bench.apps.spring.Shop"),
                  "gmp.bench.apps.spring.Customers",
                  (trial, data) -> Postgres.start(trial))),
          row(
              "lucene",
              new AppProbe(
                  "lucene", List.of(NATIVE_ACCESS, "gmp.bench.apps.lucene.Search"), null, NOTHING)),
          row(
              "spark",
              new AppProbe(
                  "spark", SPARK, null, Fixture.of(Map.of("SPARK_LOCAL_IP", Loopback.HOST)))),
          row(
              "tomcat",
              new AppProbe(
                  null,
                  List.of(
                      Driver.class.getName(), TomcatServer.class.getSimpleName(), "200", "0", "0"),
                  TomcatClients.class.getName(),
                  NOTHING)));

  private Applications() {}

  private static Metric metric(String key, String unit) {
    return Metric.of(key, unit).against(Kind.PLATFORM);
  }

  private static List<Metric> metrics(double mostWarmCpu, double mostWholeCpu) {
    return Stream.concat(
            Stream.of(WARM_CPU.ratioAtMost(mostWarmCpu), WHOLE_CPU.ratioAtMost(mostWholeCpu)),
            OTHERS.stream())
        .toList();
  }

  private static Workload row(String name, AppProbe probe) {
    Stream<Metric> warmth = Stream.of(metric("warm-jit", "warm: % of CPU in the JIT"));
    return Workload.of(
        "apps-" + name,
        probe,
        Stream.concat(metrics(1.03, 1.12).stream(), warmth).toArray(Metric[]::new));
  }
}
