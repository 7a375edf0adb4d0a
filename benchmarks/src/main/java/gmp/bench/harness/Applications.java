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
  static final String PREFIX = "apps";

  /** The compiler's share only says how warm the warm part is, so it has no mean. */
  private static final Metric COMPILING = metric("warm-jit", "warm: % of CPU in the JIT");

  static final List<Metric> METRICS =
      List.of(
          metric("warm-cpu", "warm: CPU µs a unit"),
          metric("cpu", "whole: CPU µs a unit"),
          metric("warm-rate", "warm: units a second"),
          metric("rate", "whole: units a second"),
          metric("warm-p99", "warm: p99 latency, ms"),
          metric("p99", "whole: p99 latency, ms"),
          metric("warm-threads", "warm: OS threads"),
          metric("threads", "whole: OS threads"),
          metric("warm-memory", "warm: resident MB"),
          metric("memory", "whole: resident MB"));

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

  private static Workload row(String name, AppProbe probe) {
    Metric[] metrics = Stream.concat(METRICS.stream(), Stream.of(COMPILING)).toArray(Metric[]::new);
    return Workload.of(PREFIX + "-" + name, probe, metrics);
  }
}
