package gmp.agent.diagnostics.jmx;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.function.LongSupplier;

/** What the calling thread has allocated, or -1. Needs the {@code jdk.management} module. */
public final class AllocatedBytes implements LongSupplier {
  private final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  @Override
  public long getAsLong() {
    return threads.isThreadAllocatedMemorySupported()
        ? threads.getCurrentThreadAllocatedBytes()
        : -1;
  }
}
