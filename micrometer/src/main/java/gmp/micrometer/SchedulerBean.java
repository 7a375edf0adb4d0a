package gmp.micrometer;

import java.lang.management.ManagementFactory;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import javax.management.openmbean.CompositeData;
import javax.management.openmbean.TabularData;

/** The agent's MXBean, through which this artifact works with any version of the agent. */
final class SchedulerBean {
  private static final long FRESH_NANOS = 1_000_000_000;

  private record Reading(long nanoTime, Map<String, Long> values) {}

  private final MBeanServer server = ManagementFactory.getPlatformMBeanServer();
  private final ObjectName name;
  private final Map<String, Reading> readings = new HashMap<>();

  SchedulerBean() {
    try {
      name = new ObjectName("gmp:type=Scheduler");
    } catch (JMException e) {
      throw new IllegalStateException(e);
    }
  }

  boolean exists() {
    return server.isRegistered(name);
  }

  /** An attribute that is a map. A reading may visit every G, so one serves a whole scrape. */
  synchronized Map<String, Long> table(String attribute) {
    Reading reading = readings.get(attribute);
    if (reading == null || System.nanoTime() - reading.nanoTime > FRESH_NANOS) {
      Map<String, Long> values = new HashMap<>();
      for (Object each : ((TabularData) read(attribute)).values()) {
        CompositeData row = (CompositeData) each;
        values.put((String) row.get("key"), (Long) row.get("value"));
      }
      reading = new Reading(System.nanoTime(), values);
      readings.put(attribute, reading);
    }
    return reading.values;
  }

  /** The histogram of the waits for a P. */
  CompositeData latencies() {
    return (CompositeData) read("Latencies");
  }

  /** A row for each scheduling group, with its name as the key. */
  List<CompositeData> groups() {
    return ((TabularData) read("Groups")).values().stream().map(CompositeData.class::cast).toList();
  }

  private Object read(String attribute) {
    try {
      return server.getAttribute(name, attribute);
    } catch (JMException e) {
      throw new IllegalStateException("cannot read " + attribute + " of " + name, e);
    }
  }
}
