package gmp.agent.monitoring;

import gmp.agent.continuations.ConvertedThread;
import gmp.agent.jdk.Management;
import org.jspecify.annotations.Nullable;

/** What a thread has used, by id: the JVM's figure for an OS thread, and a meter's for a G. */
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
      return this == ALLOCATED
          ? Management.JVM.getThreadAllocatedMemory0(id)
          : this == CPU
              ? Management.JVM.getThreadTotalCpuTime0(id)
              : Management.JVM.getThreadUserCpuTime0(id);
    }
    long used = Meters.of(converted).usage().read(this);
    return this == USER ? used / TICK_NANOS * TICK_NANOS : used;
  }
}
