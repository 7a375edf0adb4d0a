package gmp.agent.jdk;

import static gmp.agent.jdk.Internals.U;

import gmp.agent.base.Log;
import java.io.IOException;
import java.lang.management.ThreadInfo;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How often the calling OS thread has blocked and waited, quickly enough to read at every switch.
 *
 * <p>The JVM's record of a thread points to these counts, but its table for debuggers does not say
 * from where. So {@link #locate} looks for the one pointer that leads to the figures in a thread's
 * {@code ThreadInfo} while those change. If it finds none, callers must ask the JVM.
 */
public final class WaitCounts {
  // Offsets in the JVM's statistics of a thread. A timer lies between them.
  private static final long BLOCKS = 0;
  private static final long WAITS = 32;

  private static final int ROUNDS = 3;
  private static final long PATIENCE_NANOS = 2_000_000_000L;

  /** The offset of the pointer in the JVM's record of a thread. */
  private static volatile long statistics = VmStructs.UNKNOWN;

  private WaitCounts() {}

  /** Whether {@link #blocks} and {@link #waits} may be called. */
  public static boolean areLocated() {
    return statistics != VmStructs.UNKNOWN;
  }

  /** The blocked count of {@code caller}, which must be the calling OS thread's {@code Thread}. */
  public static long blocks(Thread caller) {
    return U.getLongVolatile(null, wordOf(caller, statistics) + BLOCKS);
  }

  /** Likewise, its parks and its calls of {@code Object.wait}. */
  public static long waits(Thread caller) {
    return U.getLongVolatile(null, wordOf(caller, statistics) + WAITS);
  }

  /** Studies an OS thread that never ends or sleeps, and that parks again soon after an unpark. */
  public static void locate(Thread specimen) {
    statistics =
        new Privileged<Long>() {
          @Override
          public Long run() {
            try (ProcessMemory memory = new ProcessMemory()) {
              return search(specimen, memory);
            } catch (IOException | SecurityException unreadable) {
              return VmStructs.UNKNOWN;
            }
          }
        }.call();
    if (!areLocated()) {
      Log.detail("the JVM's counts of waits cannot be loaded, so metering them is slow");
    }
  }

  private static long search(Thread specimen, ProcessMemory memory) {
    // The lock stack is the last field that the table names.
    long end = new VmStructs().offset("JavaThread", "_lock_stack");
    BitSet words = new BitSet();
    words.set(0, (int) Math.max(0, end / Long.BYTES));
    for (int round = 0; round < ROUNDS; round++) {
      ThreadInfo before = afterNextWait(specimen);
      if (before == null) {
        return VmStructs.UNKNOWN;
      }
      for (int word = words.nextSetBit(0); word >= 0; word = words.nextSetBit(word + 1)) {
        long address = wordOf(specimen, (long) word * Long.BYTES);
        words.set(word, holdsCounts(address, memory, before, specimen));
      }
    }
    return words.cardinality() == 1 ? (long) words.nextSetBit(0) * Long.BYTES : VmStructs.UNKNOWN;
  }

  private static boolean holdsCounts(
      long address, ProcessMemory memory, ThreadInfo before, Thread specimen) {
    try {
      long blocks = memory.word(address + BLOCKS);
      long waits = memory.word(address + WAITS);
      ThreadInfo after = infoOf(specimen);
      return blocks >= Management.timesBlocked(before)
          && blocks <= Management.timesBlocked(after)
          && waits >= before.getWaitedCount()
          && waits <= after.getWaitedCount();
    } catch (IOException noPointer) {
      return false;
    }
  }

  /** Null if none comes, as when the specimen needs a lock that the caller holds. */
  private static @Nullable ThreadInfo afterNextWait(Thread specimen) {
    long start = System.nanoTime();
    long waits = infoOf(specimen).getWaitedCount();
    OsParking.unpark(specimen);
    while (infoOf(specimen).getWaitedCount() == waits) {
      if (System.nanoTime() - start > PATIENCE_NANOS) {
        return null;
      }
      Threads.CALL.yield0();
    }
    return infoOf(specimen);
  }

  private static ThreadInfo infoOf(Thread specimen) {
    @Nullable ThreadInfo[] result = new ThreadInfo[1];
    Management.JVM.getThreadInfo1(new long[] {Threads.id(specimen)}, 0, result);
    return Objects.requireNonNull(result[0]);
  }

  private static long wordOf(Thread osThread, long offset) {
    return U.getLong(U.getLong(osThread, Management.OS_THREAD) + offset);
  }
}
