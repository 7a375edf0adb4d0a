package gmp.agent.monitoring;

import gmp.agent.continuations.ConvertedThread;
import gmp.agent.jdk.Management;
import gmp.agent.jdk.Threads;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a thread has used, by id: the JVM's figure for an OS thread, and a meter's for a G. */
enum Usage {
  CPU,
  USER,
  ALLOCATED;

  /** The OS splits only a whole thread's time between modes, and counts in these ticks. */
  private static final long TICK_NANOS = 10_000_000;

  /** An id of zero is the caller. */
  long of(long id) {
    if (id == 0) {
      return of(id, ConvertedThread.of(Thread.currentThread()));
    }
    long[] result = new long[1];
    of(new long[] {id}, result);
    return result[0];
  }

  void of(long[] ids, long[] result) {
    Map<Long, ConvertedThread> converted = new HashMap<>();
    for (ConvertedThread each : ConvertedThread.all()) {
      converted.put(Threads.id(each.thread()), each);
    }
    for (int i = 0; i < ids.length; i++) {
      result[i] = of(ids[i], converted.get(ids[i]));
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
    long used = UsageMeter.read(converted, this == ALLOCATED);
    return this == USER ? used / TICK_NANOS * TICK_NANOS : used;
  }
}
