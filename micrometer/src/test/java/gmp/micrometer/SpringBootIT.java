package gmp.micrometer;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Fork;
import gmp.testing.Probe;
import gmp.testing.Task;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;

class SpringBootIT {
  @Test
  void springBootExportsTheMetricsWithNoCodeOfTheProgramsOwn() {
    String scrape =
        Fork.withAgent("procs=3")
            .jvm("-XX:TieredStopAtLevel=1")
            .args("-cp", System.getProperty("java.class.path"), App.class.getName())
            .timeout(Duration.ofMinutes(2))
            .run()
            .assertSuccess()
            .out();
    for (String line :
        List.of(
            "# TYPE gmp_scheduler_wait_seconds histogram",
            "gmp_scheduler_wait_seconds_bucket\\{le=\"0.001048576\"} \\d+",
            "gmp_scheduler_wait_seconds_bucket\\{le=\"\\+Inf\"} [1-9]\\d*",
            "gmp_procs 3.0",
            "gmp_threads\\{state=\"running\"} [1-9].*",
            "gmp_goroutines_started_total [1-9].*")) {
      assertTrue(scrape.lines().anyMatch(each -> each.matches(line)), line + " in\n" + scrape);
    }
  }

  @Test
  void withoutTheAgentNothingIsBound() {
    SimpleMeterRegistry registry = new SimpleMeterRegistry();
    try (GmpMetrics metrics = new GmpMetrics()) {
      metrics.bindTo(registry);
    }
    assertEquals(List.of(), registry.getMeters());
  }

  @EnableAutoConfiguration
  public static class App {
    public static void main(String[] args) throws Exception {
      Probe.assertGoroutine();
      try (var context = SpringApplication.run(App.class)) {
        PrometheusMeterRegistry registry = context.getBean(PrometheusMeterRegistry.class);
        while (registry.get("gmp.scheduler.wait").timer().count() == 0) {
          Task.joinAll(Task.startMany(10, index -> Thread.sleep(10)));
        }
        System.out.println(registry.scrape());
      }
    }
  }
}
