package gmp.micrometer;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.management.openmbean.CompositeData;

/** Three counters for each scheduling group. Groups can appear at any time, so this is rerun. */
final class GroupMeters implements Runnable {
  private final SchedulerBean bean;
  private final MeterRegistry registry;
  private final Map<String, CompositeData> latest = new ConcurrentHashMap<>();

  GroupMeters(SchedulerBean bean, MeterRegistry registry) {
    this.bean = bean;
    this.registry = registry;
  }

  @Override
  public void run() {
    for (CompositeData row : bean.groups()) {
      String group = (String) row.get("key");
      if (latest.put(group, (CompositeData) row.get("value")) == null) {
        register(group, "cpu", "The CPU time of the group's threads");
        register(group, "wait", "The time for which they waited for a P, summed over them");
        register(group, "throttled", "The time for which the group's limit kept it from running");
      }
    }
  }

  private void register(String group, String figure, String description) {
    FunctionCounter.builder("gmp.group." + figure, this, meters -> meters.read(group, figure))
        .baseUnit("seconds")
        .description(description)
        .tag("group", group)
        .register(registry);
  }

  private double read(String group, String figure) {
    CompositeData figures = latest.get(group);
    return figures == null ? 0 : (Double) figures.get(figure + "Seconds");
  }
}
