package gmp.agent.engine.continuations;

import gmp.agent.engine.Installed;
import gmp.agent.jdk.OsUsage;
import gmp.agent.jdk.Threads;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;

/**
 * What a converted thread has used since it started, as the carriers' {@link CarrierUsage}s have
 * it.
 */
public record ThreadUsage(long cpuNanos, long systemNanos) {
  private static final AtomicLongFieldUpdater<ConvertedThread> STATED_CPU =
      AtomicLongFieldUpdater.newUpdater(ConvertedThread.class, "statedCpuNanos");
  private static final AtomicLongFieldUpdater<ConvertedThread> STATED_USER =
      AtomicLongFieldUpdater.newUpdater(ConvertedThread.class, "statedUserNanos");

  /**
   * The thread's CPU time, or its part in user mode, for the program. It never goes back, although
   * a turn may be charged a little less than it seemed to have used while it was under way.
   */
  public static long state(ConvertedThread thread, boolean userMode) {
    ThreadUsage usage =
        thread == ContinuationFiber.current() ? ofCaller(thread, userMode) : of(thread, userMode);
    long cpu = raise(STATED_CPU, thread, usage.cpuNanos);
    return userMode ? raise(STATED_USER, thread, cpu - usage.systemNanos) : cpu;
  }

  /** The thread's usage, with the turn that is under way. Its system time is slower to get. */
  public static ThreadUsage of(ConvertedThread thread, boolean withSystemTime) {
    while (true) {
      long word = thread.allocationWord;
      if (!CarrierUsage.isInTurn(word)) {
        return new ThreadUsage(thread.cpuNanos, thread.systemNanos);
      }
      int turns = thread.turnsEnded;
      if (thread.carrier() instanceof Carrier carrier) {
        ThreadUsage usage = carrier.usage.readDuringTurn(thread, idOf(carrier), withSystemTime);
        if (usage != null && isSameTurn(thread, word, carrier) && thread.turnsEnded == turns) {
          return usage;
        }
      }
      Threads.CALL.yield0();
    }
  }

  private static ThreadUsage ofCaller(ConvertedThread caller, boolean withSystemTime) {
    Installed.platform().reserveStack();
    if (OsUsage.isEnabled()) {
      ((Carrier) Threads.CALL.currentCarrierThread()).usage.settle(caller, withSystemTime);
    }
    return new ThreadUsage(caller.cpuNanos, caller.systemNanos);
  }

  private static long raise(
      AtomicLongFieldUpdater<ConvertedThread> stated, ConvertedThread thread, long nanos) {
    while (true) {
      long before = stated.get(thread);
      if (nanos <= before || stated.compareAndSet(thread, before, nanos)) {
        return Math.max(nanos, before);
      }
    }
  }

  /** The bytes that the thread has allocated, with the turn that is under way. */
  public static long allocatedBytes(ConvertedThread thread) {
    while (true) {
      long word = thread.allocationWord;
      if (!CarrierUsage.isInTurn(word)) {
        return CarrierUsage.bytesIn(word);
      }
      if (thread.carrier() instanceof Carrier carrier) {
        long carriers = OsUsage.allocatedBytes(idOf(carrier));
        if (isSameTurn(thread, word, carrier)) {
          return CarrierUsage.bytesIn(word) + carriers;
        }
      }
      Threads.CALL.yield0();
    }
  }

  private static boolean isSameTurn(ConvertedThread thread, long word, Carrier carrier) {
    return thread.carrier() == carrier && thread.allocationWord == word;
  }

  private static long idOf(Carrier carrier) {
    return carrier == Carrier.beneathCaller() ? OsUsage.CALLER : Threads.id(carrier);
  }
}
