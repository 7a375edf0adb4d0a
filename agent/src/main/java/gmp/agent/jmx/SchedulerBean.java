package gmp.agent.jmx;

import gmp.agent.Agent;
import gmp.agent.Engine;
import gmp.agent.Log;
import gmp.agent.inspect.GoroutineDump;
import gmp.agent.inspect.Metrics;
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
    return engine.scheduler().procs();
  }

  @Override
  public Map<String, Long> getCounters() {
    return Agent.counters();
  }

  @Override
  public Map<String, Long> getMetrics() {
    return Metrics.sched(engine.scheduler());
  }

  @Override
  public Distribution getLatencies() {
    return new Distribution(engine.scheduler().latencies().runnable);
  }

  @Override
  public Distribution getStoppingPauses() {
    return new Distribution(engine.scheduler().latencies().stopping);
  }

  @Override
  public Distribution getTotalPauses() {
    return new Distribution(engine.scheduler().latencies().stopped);
  }

  @Override
  public String dump() {
    return GoroutineDump.of(engine.scheduler());
  }
}
