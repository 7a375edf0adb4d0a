package gmp.agent.engine.continuations;

import gmp.agent.engine.JvmPlatform;
import gmp.agent.engine.ThreadCounts;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.Threads;
import gmp.agent.jdk.internal.vm.Continuation;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.runtime.M;
import gmp.runtime.OsThread;
import org.jspecify.annotations.Nullable;

/** The scheduler's platform where every M is a {@link Carrier}. */
final class CarrierPlatform extends JvmPlatform {
  /** An M's own frames and the scheduler's reserve, so that a G gets a whole default stack. */
  private static final long STACK_OVERHEAD = 64 * 1024;

  /**
   * The JVM saves a stack by recursing over its frames, which takes up to twice their size again.
   * This is enough for a megabyte of them, and costs only addresses until it is used.
   */
  private static final long ROOM_TO_SAVE = 2 * 1024 * 1024;

  private static final String SYSMON = "gmp-sysmon";

  /** The JVM's own thread dumps leave out the Gs, so sysmon's name there says where they are. */
  private static final String SIGNPOST =
      SYSMON + "     (for the program's threads and their locks: java -jar gmp.jar dump PID)";

  private static final int SPARE_MS = 32;

  /**
   * Longer than the gaps in a server's traffic. Making an M again takes a tenth of a millisecond.
   */
  private static final long IDLE_M_NANOS = 5_000_000_000L;

  private final long defaultStackSize;
  private final boolean userLimitsThreads;

  CarrierPlatform(long defaultStackSize, boolean userLimitsThreads) {
    this.defaultStackSize = defaultStackSize;
    this.userLimitsThreads = userLimitsThreads;
  }

  @Override
  public OsThread newThread(String name, @Nullable M m, Runnable body) {

    long room = Math.min(2 * defaultStackSize, ROOM_TO_SAVE);
    return Carrier.daemon(
        name.equals(SYSMON) ? SIGNPOST : name, m, body, defaultStackSize + STACK_OVERHEAD + room);
  }

  @Override
  public long idleThreadNanos() {
    return IDLE_M_NANOS;
  }

  /** Without gmp each converted thread would have an OS thread, and it may need one to wait on. */
  @Override
  public int extraThreads() {
    return userLimitsThreads ? 0 : ThreadCounts.live();
  }

  @Override
  public int spareMs() {
    return SPARE_MS;
  }

  @Override
  @ForceInline
  public @Nullable M currentM() {
    Carrier carrier = Carrier.beneathCaller();
    return carrier == null ? null : carrier.m;
  }

  @Override
  @ForceInline
  public long currentThreadId() {
    return Threads.id(Threads.CALL.currentCarrierThread());
  }

  @Override
  public void enter() {
    if (Release.UNMOUNTS_AT_MONITORS) {
      Continuation.pin();
    }
  }

  @Override
  public void leave() {
    if (Release.UNMOUNTS_AT_MONITORS) {
      Continuation.unpin();
    }
  }

  @Override
  public void yieldCpu() {
    Threads.CALL.yield0();
  }
}
