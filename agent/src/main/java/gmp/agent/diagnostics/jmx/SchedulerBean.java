package gmp.agent.diagnostics.jmx;

import gmp.agent.base.BootPackages;
import gmp.agent.base.Log;
import gmp.agent.diagnostics.control.Settings;
import gmp.agent.diagnostics.dump.GoroutineDump;
import gmp.agent.diagnostics.inspect.Metrics;
import gmp.agent.engine.Counters;
import gmp.agent.engine.Engine;
import gmp.agent.engine.Installed;
import gmp.runtime.Group;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;

/** The MXBean. It keeps nothing, and reads the scheduler when it is asked. */
public final class SchedulerBean implements SchedulerMXBean {
  private static final String NAME = "gmp:type=Scheduler";

  private final Engine engine;

  private SchedulerBean(Engine engine) {
    this.engine = engine;
  }

  /** Adds the bean to {@code server}, which is an {@link MBeanServer}. */
  public static void register(Object server, Engine engine) {
    try {
      ((MBeanServer) server).registerMBean(new SchedulerBean(engine), new ObjectName(NAME));
    } catch (JMException e) {
      Log.warn("cannot register " + NAME + ": " + e);
    }
  }

  @Override
  public String getEngine() {
    return engine.name();
  }

  @Override
  public int getProcs() {
    return Installed.scheduler().procs();
  }

  @Override
  public Map<String, Long> getCounters() {
    return Counters.read();
  }

  @Override
  public Map<String, Long> getMetrics() {
    return Metrics.sched(Installed.scheduler());
  }

  @Override
  public Distribution getLatencies() {
    return new Distribution(Installed.scheduler().latencies().runnable);
  }

  @Override
  public Distribution getStoppingPauses() {
    return new Distribution(Installed.scheduler().latencies().stopping);
  }

  @Override
  public Distribution getTotalPauses() {
    return new Distribution(Installed.scheduler().latencies().stopped);
  }

  @Override
  public Map<String, GroupFigures> getGroups() {
    Map<String, GroupFigures> groups = new LinkedHashMap<>();
    for (Group group : Installed.scheduler().groups().all()) {
      groups.put(group.name(), new GroupFigures(group));
    }
    return groups;
  }

  @Override
  public void set(String pairs) {
    BootPackages.define(Settings.FOLDER);
    Settings.set(pairs == null ? List.of() : List.of(pairs));
  }

  @Override
  public String dump() {
    BootPackages.define("gmp/agent/diagnostics/sight/");
    BootPackages.define("gmp/agent/diagnostics/dump/");
    return GoroutineDump.take();
  }
}
