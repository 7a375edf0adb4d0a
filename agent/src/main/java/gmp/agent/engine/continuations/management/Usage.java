package gmp.agent.engine.continuations.management;

import gmp.agent.engine.MainLaunch;
import gmp.agent.engine.continuations.ConvertedThread;
import gmp.agent.engine.continuations.ThreadUsage;
import gmp.agent.jdk.OsUsage;
import gmp.agent.jdk.Threads;
import org.jspecify.annotations.Nullable;

/** What a thread has used, by id: the JVM's figure for an OS thread, and gmp's for a G. */
enum Usage {
  CPU,
  USER,
  ALLOCATED;

  /** The OS counts user time in these ticks. */
  private static final long TICK_NANOS = 10_000_000;

  /** An id of zero is the caller. */
  long of(long id) {
    return of(id, id == 0 ? ConvertedThread.of(Thread.currentThread()) : ThreadIndex.find(id));
  }

  void of(long[] ids, long[] result) {
    for (int i = 0; i < ids.length; i++) {
      result[i] = of(ids[i]);
    }
  }

  private long of(long id, @Nullable ConvertedThread converted) {
    if (converted == null) {
      return ofOsThread(id);
    }
    // Main began on the launcher's OS thread, whose id it shares.
    boolean main = converted.thread() == MainLaunch.LAUNCHER;
    long before = main ? Math.max(0, ofOsThread(Threads.id(MainLaunch.LAUNCHER))) : 0;
    if (this == ALLOCATED) {
      return before + ThreadUsage.allocatedBytes(converted);
    }
    UsageMeter exact = Meters.exactUsageOf(converted);
    long own =
        exact != null ? exact.read(this == USER) : ThreadUsage.state(converted, this == USER);
    long used = Math.max(1, before + own);
    return this == USER ? used / TICK_NANOS * TICK_NANOS : used;
  }

  private long ofOsThread(long id) {
    if (this == ALLOCATED) {
      return OsUsage.allocatedBytes(id);
    }
    return this == CPU ? OsUsage.cpuNanos(id) : OsUsage.userNanos(id);
  }
}
