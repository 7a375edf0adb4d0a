package gmp.agent.engine.continuations;

import gmp.agent.engine.Installed;
import gmp.agent.jdk.AllocationCounter;
import gmp.agent.jdk.OsUsage;
import gmp.agent.jdk.internal.vm.annotation.DontInline;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * Shares out one carrier's allocation and CPU time among the converted threads that run on it.
 *
 * <p>Allocation is counted at every switch. The CPU clock costs several switches to read, so only
 * some turns are <em>timed</em>: a few in each tick of sysmon's clock, and that of any thread whose
 * last turn was long. The time of the rest goes to whichever of them the next tick falls in, which
 * is right on average, and is how a kernel tells user time from system time.
 *
 * <p>Only the carrier writes the fields, under this object's lock.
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

  private static final AtomicLongFieldUpdater<ConvertedThread> ALLOCATION_WORD =
      AtomicLongFieldUpdater.newUpdater(ConvertedThread.class, "allocationWord");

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
      if (credit > 0 || thread.ranLong || tick != tickNow()) {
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
        charge(thread);
      }
      long bytes = bytesIn(thread.allocationWord) + AllocationCounter.read(carrier);
      ALLOCATION_WORD.lazySet(thread, bytes << 1);
    } else if (sampling && tick != tickNow()) {
      charge(null);
    }
  }

  /** The usage of a thread that is on this carrier, as it would be if the turn ended now. */
  synchronized ThreadUsage readDuringTurn(ConvertedThread thread, long carrierId) {
    long cpu = OsUsage.cpuNanos(carrierId);
    long due = timed || tick != tickNow() ? dueAt(cpu) : 0;
    double share = isSplitDue(cpu) ? shareAt(cpu, OsUsage.userNanos(carrierId)) : systemShare;
    return new ThreadUsage(thread.cpuNanos + due, thread.systemNanos + (long) (due * share));
  }

  @DontInline
  private synchronized void startClock(ConvertedThread thread) {
    var unused = catchUp();
    if (credit == 0 && !thread.ranLong) {
      return;
    }
    long cpu = OsUsage.cpuNanos(OsUsage.CALLER);
    if (sampling) {
      unclaimed = Math.min(unclaimed + Math.max(0, cpu - mark), MAX_UNCLAIMED_NANOS);
    }
    credit = Math.max(0, credit - 1);
    mark = cpu;
    timed = true;
  }

  /** Null stands for a fiber that has no usage, whose share is dropped. */
  @DontInline
  private synchronized void charge(@Nullable ConvertedThread thread) {
    long cpu = OsUsage.cpuNanos(OsUsage.CALLER);
    long due = dueAt(cpu);
    if (isSplitDue(cpu)) {
      long user = OsUsage.userNanos(OsUsage.CALLER);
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
    timed = false;
    sampling = credit == 0;
  }

  private long dueAt(long cpu) {
    return Math.max(0, cpu - mark) + (timed ? 0 : unclaimed);
  }

  private boolean isSplitDue(long cpu) {
    return cpu - cpuAtSplit >= SPLIT_NANOS;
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
