package gmp.agent.engine.continuations.management;

import gmp.agent.engine.continuations.ConvertedThread;
import gmp.agent.engine.continuations.VisibleFiber;
import gmp.agent.jdk.Management;
import org.jspecify.annotations.Nullable;

/** A converted thread's meters. Each slows its switches, so each is fitted only on demand. */
final class Meters implements VisibleFiber.Meter {
  /** Whether the program has turned contention monitoring on. */
  private static volatile boolean timing;

  /** Whether a thread's meters are fitted as it starts, without being asked for. */
  private static volatile boolean fromStart;

  private final ConvertedThread thread;
  private volatile @Nullable UsageMeter usage;
  private volatile @Nullable WaitMeter waits;

  /** Whether the program has read the blocked count, which then stays metered. */
  private boolean counting;

  private Meters(ConvertedThread thread) {
    this.thread = thread;
  }

  static Meters of(ConvertedThread thread) {
    return thread.meter() instanceof Meters known ? known : fit(thread);
  }

  private static synchronized Meters fit(ConvertedThread thread) {
    if (thread.meter() instanceof Meters known) {
      return known;
    }
    Meters fresh = new Meters(thread);
    thread.setMeter(fresh);
    return fresh;
  }

  /** Whether contention monitoring is on. */
  static boolean isTiming() {
    return timing;
  }

  /** Turns contention monitoring on, with all times at zero, or off. */
  static void setTiming(boolean on) {
    ThreadIndex.watchStarts();
    if (on) {
      Sysmon.locateWaitCounts();
    }
    Management.JVM.setThreadContentionMonitoringEnabled0(on);
    timing = on;
    for (ConvertedThread each : ConvertedThread.all()) {
      if (on || each.meter() != null) {
        of(each).restart();
      }
    }
  }

  static void fitToEveryThread() {
    fromStart = true;
    ThreadIndex.watchStarts();
  }

  /** Called for a thread that is about to start. */
  static void prepare(ConvertedThread thread) {
    if (fromStart) {
      Meters meters = of(thread);
      var unused = meters.usage();
      meters.countBlocks();
    }
    if (timing) {
      var unused = of(thread).waits();
    }
  }

  /** What {@code ThreadInfo} shows of the thread's waits. */
  static WaitMeter.Reading readWaits(ConvertedThread thread) {
    prepare(thread);
    WaitMeter meter = thread.meter() instanceof Meters meters ? meters.waits : null;
    return meter == null ? WaitMeter.Reading.untimed(thread.timesBlocked()) : meter.read(timing);
  }

  /** The thread's meter of CPU time, which it has only with {@code usage=exact}. */
  static @Nullable UsageMeter exactUsageOf(ConvertedThread thread) {
    return fromStart ? of(thread).usage() : null;
  }

  private synchronized UsageMeter usage() {
    UsageMeter meter = usage;
    if (meter == null) {
      meter = new UsageMeter(thread);
      usage = meter;
    }
    return meter;
  }

  /** Counts every wait for a monitor from now on. */
  synchronized void countBlocks() {
    if (!counting) {
      counting = true;
      waits().run();
    }
  }

  private synchronized WaitMeter waits() {
    WaitMeter meter = waits;
    if (meter == null) {
      meter = new WaitMeter(thread);
      waits = meter;
    }
    return meter;
  }

  private synchronized void restart() {
    WaitMeter meter = waits;
    if (timing) {
      waits().restart();
    } else if (meter != null && !counting) {
      meter.stop();
    }
  }

  @Override
  public void mounted(Thread carrier) {
    WaitMeter waitMeter = waits;
    if (waitMeter != null && waitMeter.isRunning()) {
      waitMeter.mounted(carrier);
    }
    UsageMeter usageMeter = usage;
    if (usageMeter != null) {
      usageMeter.mounted(carrier);
    }
  }

  @Override
  public void unmounted(Thread carrier) {
    UsageMeter usageMeter = usage;
    if (usageMeter != null) {
      usageMeter.unmounted(carrier);
    }
    WaitMeter waitMeter = waits;
    if (waitMeter != null && waitMeter.isRunning()) {
      waitMeter.unmounted(carrier);
    }
  }
}
