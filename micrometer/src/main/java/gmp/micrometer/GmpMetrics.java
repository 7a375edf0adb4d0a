package gmp.micrometer;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * Binds the scheduler's gauges, counters and histogram. Without the agent it binds nothing. One
 * daemon thread feeds the histogram until this is closed.
 */
public final class GmpMetrics implements MeterBinder, AutoCloseable {
  /** The states under their names in Go's metrics. */
  private static final Map<String, String> STATES =
      Map.of(
          "running",
          "running",
          "runnable",
          "runnable",
          "waiting",
          "waiting",
          "syscall",
          "not-in-go");

  private final SchedulerBean bean = new SchedulerBean();
  private final ScheduledExecutorService feeder =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "micrometer-gmp");
            thread.setDaemon(true);
            return thread;
          });

  /** Starts nothing until it is bound. */
  public GmpMetrics() {}

  @Override
  public void bindTo(MeterRegistry registry) {
    if (!bean.exists()) {
      return;
    }
    gauge("gmp.procs", "/sched/gomaxprocs:threads")
        .description("Ps: how many threads may run at once")
        .register(registry);
    gauge("gmp.os.threads", "/sched/threads/total:threads")
        .description("Ms: the OS threads that the scheduler has")
        .register(registry);
    STATES.forEach(
        (state, inGo) ->
            gauge("gmp.threads", "/sched/goroutines/" + inGo + ":goroutines")
                .description("The program's threads, by state")
                .tag("state", state)
                .register(registry));
    for (String key : bean.table("Counters").keySet()) {
      if (!key.equals("procs")) {
        FunctionCounter.builder(
                meterName(key), bean, read -> read.table("Counters").getOrDefault(key, 0L))
            .description("The counter " + key + " of gmp's scheduler")
            .register(registry);
      }
    }
    var unusedGroups =
        feeder.scheduleAtFixedRate(new GroupMeters(bean, registry), 0, 1, TimeUnit.SECONDS);
    var unused =
        feeder.scheduleAtFixedRate(new WaitHistogram(bean, registry), 1, 1, TimeUnit.SECONDS);
  }

  /** Prometheus reserves the ending {@code _created}, and would drop it. */
  private static String meterName(String counter) {
    String words = counter.replaceAll("[A-Z]", ".$0").toLowerCase(Locale.ROOT);
    return "gmp." + words.replace(".created", ".started");
  }

  private Gauge.Builder<SchedulerBean> gauge(String name, String metric) {
    return Gauge.builder(name, bean, read -> read.table("Metrics").getOrDefault(metric, 0L))
        .strongReference(true);
  }

  @Override
  public void close() {
    feeder.shutdownNow();
  }
}
