package gmp.it.observe;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.Gmp;
import gmp.testing.Check;
import gmp.testing.Task;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import javax.management.JMException;
import javax.management.ObjectName;
import javax.management.openmbean.CompositeData;
import javax.management.openmbean.TabularData;

/** Reads the MXBean as a monitoring agent would: by name, in open types. It wants three Ps. */
public final class BeanChecks {
  private BeanChecks() {}

  @Check
  static void theGaugesFollowTheGs() throws Exception {
    long created = row("Counters", "goroutinesCreated");
    CountDownLatch gate = new CountDownLatch(1);
    List<Task> tasks = Task.startMany(20, i -> gate.await());
    for (Task task : tasks) {
      task.awaitState(Thread.State.WAITING);
    }
    assertTrue(row("Metrics", "/sched/goroutines/waiting:goroutines") >= 20);
    assertEquals(created + 20, row("Counters", "goroutinesCreated"));
    assertEquals(created + 20, row("Metrics", "/sched/goroutines-created:goroutines"));
    assertEquals(3, row("Metrics", "/sched/gomaxprocs:threads"));
    assertEquals(3, attribute("Procs"));
    Object dump = ManagementFactory.getPlatformMBeanServer().invoke(name(), "dump", null, null);
    assertTrue(dump.toString().contains("(20 with this stack)"), dump::toString);
    gate.countDown();
    Task.joinAll(tasks);
  }

  @Check
  static void oneWaitInThirtyTwoIsTimed() throws JMException {
    long before = samples("Latencies");
    for (int i = 0; i < 3200; i++) {
      Gmp.gosched();
    }
    assertEquals(100, (double) (samples("Latencies") - before), 10);
    CompositeData latencies = (CompositeData) attribute("Latencies");
    long[] counts = (long[]) latencies.get("counts");
    assertEquals(counts.length + 1, ((double[]) latencies.get("buckets")).length);
    assertTrue((Double) latencies.get("p50") > 0);
  }

  @Check
  static void everyStopOfTheWorldIsTimed() throws JMException {
    long before = samples("TotalPauses");
    Gmp.stopTheWorld(() -> {});
    assertEquals(before + 1, samples("TotalPauses"));
    assertEquals(before + 1, samples("StoppingPauses"));
  }

  private static long samples(String histogram) throws JMException {
    return (Long) ((CompositeData) attribute(histogram)).get("samples");
  }

  private static long row(String table, String key) throws JMException {
    return (Long) ((TabularData) attribute(table)).get(new Object[] {key}).get("value");
  }

  private static Object attribute(String attribute) throws JMException {
    return ManagementFactory.getPlatformMBeanServer().getAttribute(name(), attribute);
  }

  private static ObjectName name() throws JMException {
    return new ObjectName("gmp:type=Scheduler");
  }
}
