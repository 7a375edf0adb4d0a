package gmp.agent.engine.continuations;

import gmp.agent.engine.Installed;
import gmp.agent.jdk.AllocationCounter;
import gmp.agent.jdk.OsUsage;
import gmp.agent.jdk.internal.vm.annotation.DontInline;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * Shares out one carrier's allocation and CPU time among the converted threads that run on it.
 *
 * <p>Allocation is counted at every switch. The CPU clock costs several switches to read, so only
 * some turns are <em>timed</em>: a few in each tick of sysmon's clock, and that of any thread whose
 * last turn was long or that has asked for its own time. The time of the rest goes to whichever of
 * them the next tick falls in, which is right on average, and is how a kernel tells user time from
 * system time.
 *
 * <p>Only the carrier writes the fields. It never waits for a reader, which tries again instead.
 */
final class CarrierUsage {
  /** A tick is about four milliseconds. */
  private static final int TICK_SHIFT = 22;

  private static final int TIMED_TURNS_PER_TICK = 2;

  /** A carrier that has switched little may time this many turns in a row. */
  private static final int MAX_CREDIT = 256;

  /** Bounds what one turn can be charged of other turns' time. */
  private static final long MAX_UNCLAIMED_NANOS = 4L << TICK_SHIFT;

  /** The user clock is slow to read and moves in steps of ten milliseconds. */
  private static final long SPLIT_NANOS = 50_000_000;

  /** For a thread that asks for its own user time, which would pay for a reading anyway. */
  private static final long OWN_SPLIT_NANOS = 20_000_000;

  private static final AtomicLongFieldUpdater<ConvertedThread> ALLOCATION_WORD =
      AtomicLongFieldUpdater.newUpdater(ConvertedThread.class, "allocationWord");

  private final CpuClock clock = new CpuClock();

  /** Odd while the carrier is changing the fields below, or its thread's times. */
  private int version;

  private long tick;
  private int credit = MAX_CREDIT;

  /** Whether the present turn is timed. */
  private boolean timed;

  /** The last reading of the CPU clock. */
  private long mark;

  /** Whether a converted thread may have had a turn since then that was not timed. */
  private boolean sampling;

  /** The time of such turns, up to the mark, that no thread has been charged. */
  private long unclaimed;

  /** The kernel's part of the carrier's recent CPU time, and the clocks when that was found. */
  private double systemShare;

  private long cpuAtSplit;
  private long userAtSplit;

  /** The word holds a thread's allocated bytes, less its carrier's while its lowest bit is set. */
  static boolean isInTurn(long word) {
    return (word & 1) != 0;
  }

  static long bytesIn(long word) {
    return word >> 1;
  }

  /** Called by the carrier before it mounts the fiber. */
  @ForceInline
  void open(Carrier carrier, VisibleFiber fiber) {
    if (!OsUsage.isEnabled()) {
      return;
    }
    if (fiber instanceof ConvertedThread thread) {
      if (credit > 0 || thread.ranLong || thread.timesItself || tick != tickNow()) {
        startClock(thread);
      }
      long bytes = bytesIn(thread.allocationWord) - AllocationCounter.read(carrier);
      ALLOCATION_WORD.lazySet(thread, bytes << 1 | 1);
    }
  }

  /** Called by the carrier after it has unmounted the fiber. */
  @ForceInline
  void close(Carrier carrier, VisibleFiber fiber) {
    if (!OsUsage.isEnabled()) {
      return;
    }
    if (fiber instanceof ConvertedThread thread) {
      if (timed || tick != tickNow()) {
        charge(thread, SPLIT_NANOS, false);
      }
      long bytes = bytesIn(thread.allocationWord) + AllocationCounter.read(carrier);
      ALLOCATION_WORD.lazySet(thread, bytes << 1);
    } else if (sampling && tick != tickNow()) {
      charge(null, SPLIT_NANOS, false);
    }
  }

  /** Called by the thread on this carrier: settles its turn so far, and times every later one. */
  void settle(ConvertedThread thread, boolean forUserTime) {
    thread.timesItself = true;
    if (timed || tick != tickNow()) {
      charge(thread, forUserTime ? OWN_SPLIT_NANOS : SPLIT_NANOS, true);
    } else {
      startClock(thread);
    }
  }

  /**
   * The usage of a thread that is on this carrier, as it would be if the turn ended now; or null if
   * the carrier's figures changed meanwhile.
   */
  @Nullable ThreadUsage readDuringTurn(
      ConvertedThread thread, long carrierId, boolean splitsModes) {
    long cpu = OsUsage.cpuNanos(carrierId);
    long user = splitsModes && cpu - cpuAtSplit >= SPLIT_NANOS ? OsUsage.userNanos(carrierId) : -1;
    VarHandle.loadLoadFence();
    int before = version;
    VarHandle.loadLoadFence();
    long due = timed || tick != tickNow() ? dueAt(cpu) : 0;
    double share = cpu - cpuAtSplit >= SPLIT_NANOS ? shareAt(cpu, user) : systemShare;
    long total = thread.cpuNanos + due;
    long system = thread.systemNanos + (long) (due * share);
    VarHandle.loadLoadFence();
    return (before & 1) == 0 && before == version ? new ThreadUsage(total, system) : null;
  }

  @DontInline
  private void startClock(ConvertedThread thread) {
    beginChange();
    var unused = catchUp();
    if (credit > 0 || thread.ranLong || thread.timesItself) {
      long cpu = clock.now();
      if (sampling) {
        unclaimed = Math.min(unclaimed + Math.max(0, cpu - mark), MAX_UNCLAIMED_NANOS);
      }
      if (credit > 0 && !thread.timesItself) {
        credit--;
      }
      mark = cpu;
      timed = true;
    }
    endChange();
  }

  /** Null stands for a fiber that has no usage, whose share is dropped. */
  @DontInline
  private void charge(@Nullable ConvertedThread thread, long splitNanos, boolean turnGoesOn) {
    long cpu = clock.now();
    boolean splits = cpu - cpuAtSplit >= splitNanos;
    long user = splits ? OsUsage.userNanos(OsUsage.CALLER) : 0;
    beginChange();
    long due = dueAt(cpu);
    if (splits) {
      systemShare = shareAt(cpu, user);
      cpuAtSplit = cpu;
      userAtSplit = user;
    }
    boolean ticked = catchUp();
    if (thread != null) {
      thread.cpuNanos += due;
      thread.systemNanos += (long) (due * systemShare);
      thread.ranLong = ticked;
    }
    if (!timed) {
      unclaimed = 0;
    }
    mark = cpu;
    timed = turnGoesOn;
    sampling = credit == 0;
    endChange();
  }

  private void beginChange() {
    version++;
    VarHandle.storeStoreFence();
  }

  private void endChange() {
    VarHandle.storeStoreFence();
    version++;
  }

  private long dueAt(long cpu) {
    return Math.max(0, cpu - mark) + (timed ? 0 : unclaimed);
  }

  /** A reading is -1 if the process was out of descriptors. */
  private double shareAt(long cpu, long user) {
    if (user < 0 || userAtSplit < 0) {
      return systemShare;
    }
    return Math.max(0, 1 - (double) (user - userAtSplit) / (double) (cpu - cpuAtSplit));
  }

  /** Earns credit for the ticks that have passed, and says whether any has. */
  private boolean catchUp() {
    long now = tickNow();
    long passed = Math.max(0, now - tick);
    credit = (int) Math.min(MAX_CREDIT, credit + passed * TIMED_TURNS_PER_TICK);
    tick = now;
    return passed > 0;
  }

  @ForceInline
  private static long tickNow() {
    return Installed.scheduler().coarseNow() >> TICK_SHIFT;
  }
}
