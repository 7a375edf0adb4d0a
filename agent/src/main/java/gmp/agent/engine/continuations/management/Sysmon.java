package gmp.agent.engine.continuations.management;

import gmp.agent.engine.continuations.Carrier;
import gmp.agent.jdk.Management;
import gmp.agent.jdk.WaitCounts;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** The OS thread that monitoring can rely on: it never ends, and bears a stray wake-up. */
final class Sysmon {
  private static final AtomicBoolean SEARCHED = new AtomicBoolean();

  private Sysmon() {}

  static Thread thread() {
    Thread sysmon = find();
    if (sysmon == null) {
      throw new IllegalStateException("gmp's sysmon is not running");
    }
    return sysmon;
  }

  /** Makes {@link WaitMeter}s cheap, if the system allows it. */
  static void locateWaitCounts() {
    // Another agent's thread may ask while gmp is starting.
    Thread sysmon = SEARCHED.get() ? null : find();
    if (sysmon != null && SEARCHED.compareAndSet(false, true)) {
      WaitCounts.locate(sysmon);
    }
  }

  private static @Nullable Thread find() {
    for (Thread thread : Management.JVM.getThreads()) {
      if (thread instanceof Carrier && thread.getName().startsWith("gmp-sysmon")) {
        return thread;
      }
    }
    return null;
  }
}
