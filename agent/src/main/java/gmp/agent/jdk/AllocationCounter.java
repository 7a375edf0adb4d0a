package gmp.agent.jdk;

import static gmp.agent.jdk.Internals.U;

import gmp.agent.jdk.internal.vm.annotation.ForceInline;

/**
 * The bytes that the calling OS thread has allocated, quickly enough to read at every switch. It
 * loads what {@link OsUsage#allocatedBytes} would: a total, and the used part of the thread's
 * allocation buffer. If the JVM keeps those in some other way, it asks that method instead.
 */
public final class AllocationCounter {
  private static final long OS_THREAD = Internals.offset(Thread.class, "eetop");

  // Offsets in the JVM's record of a thread.
  private static final long RETIRED_BYTES;
  private static final long BUFFER_START;
  private static final long BUFFER_TOP;

  private static final boolean LOADS;

  static {
    VmStructs layout = new VmStructs();
    long buffer = layout.offset("Thread", "_tlab");
    long start = layout.offset("ThreadLocalAllocBuffer", "_start");
    long top = layout.offset("ThreadLocalAllocBuffer", "_top");
    RETIRED_BYTES = layout.offset("Thread", "_allocated_bytes");
    BUFFER_START = buffer + start;
    BUFFER_TOP = buffer + top;
    LOADS = (buffer | start | top | RETIRED_BYTES) != VmStructs.UNKNOWN && agreesWithJvm();
  }

  private AllocationCounter() {}

  /** The figure for {@code caller}, which must be the calling OS thread's own {@code Thread}. */
  @ForceInline
  public static long read(Thread caller) {
    return LOADS ? load(caller) : OsUsage.allocatedBytes(OsUsage.CALLER);
  }

  private static boolean agreesWithJvm() {
    Thread caller = Threads.CALL.currentCarrierThread();
    long before = load(caller);
    long stated = OsUsage.allocatedBytes(OsUsage.CALLER);
    return before <= stated && stated <= load(caller);
  }

  @ForceInline
  private static long load(Thread caller) {
    long record = U.getLong(caller, OS_THREAD);
    while (true) {
      long retired = U.getLongVolatile(null, record + RETIRED_BYTES);
      long top = U.getLongVolatile(null, record + BUFFER_TOP);
      long start = U.getLongVolatile(null, record + BUFFER_START);
      // A collection between the loads would have retired the buffer.
      if (retired == U.getLongVolatile(null, record + RETIRED_BYTES)) {
        return retired + Math.max(0, start == 0 ? 0 : top - start);
      }
    }
  }
}
