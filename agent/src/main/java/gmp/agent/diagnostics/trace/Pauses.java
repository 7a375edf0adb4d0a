package gmp.agent.diagnostics.trace;

import com.sun.management.GarbageCollectorMXBean;
import com.sun.management.GcInfo;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;

/** Records the collector's pauses, from the JVM's counts. It needs the jdk.management module. */
final class Pauses implements Runnable {
  private static final long MILLISECOND = 1_000_000;
  private static final int LONGEST_NAME = 200;

  private final Buffers buffers;
  private final List<Collector> collectors = new ArrayList<>();

  /**
   * What to add to the JVM's times of collections to get the trace's. No pause is noticed before it
   * ends, and a long one is noticed at once, so the least difference yet is the best guess.
   */
  private long offset = Long.MAX_VALUE;

  Pauses(Buffers buffers) {
    this.buffers = buffers;
    for (Object bean : ManagementFactory.getGarbageCollectorMXBeans()) {
      // ZGC and Shenandoah count their concurrent cycles apart from their pauses.
      if (bean instanceof GarbageCollectorMXBean each && !each.getName().endsWith("Cycles")) {
        collectors.add(new Collector(each));
      }
    }
  }

  /** Loads what a constructor needs. */
  static void load() {
    var unused = ManagementFactory.getGarbageCollectorMXBeans();
  }

  /** Records the pauses since the last call. */
  @Override
  public synchronized void run() {
    for (Collector collector : collectors) {
      long count = collector.bean.getCollectionCount();
      if (count != collector.count) {
        long millis = collector.bean.getCollectionTime();
        record(collector.bean, count - collector.count, millis - collector.millis);
        collector.count = count;
        collector.millis = millis;
      }
    }
  }

  private void record(GarbageCollectorMXBean bean, long count, long millis) {
    long noticed = buffers.now();
    GcInfo last = bean.getLastGcInfo();
    long ended = noticed;
    if (last != null) {
      offset = Math.min(offset, buffers.now() - last.getEndTime() * MILLISECOND);
      ended = Math.min(noticed, last.getEndTime() * MILLISECOND + offset);
    }
    byte[] name = Tracer.encode(bean.getName(), LONGEST_NAME);
    long ago = buffers.now() - ended;
    buffers.record(Buffers.NO_P, Format.GC_PAUSE, millis * MILLISECOND, ago, count, 0, 0, name);
  }

  private static final class Collector {
    final GarbageCollectorMXBean bean;
    long count;
    long millis;

    Collector(GarbageCollectorMXBean bean) {
      this.bean = bean;
      count = bean.getCollectionCount();
      millis = bean.getCollectionTime();
    }
  }
}
