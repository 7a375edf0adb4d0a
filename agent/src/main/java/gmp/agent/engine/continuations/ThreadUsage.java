package gmp.agent.engine.continuations;

import gmp.agent.engine.Installed;
import gmp.agent.jdk.OsUsage;
import gmp.agent.jdk.Threads;

/**
 * What a converted thread has used since it started, as the carriers' {@link CarrierUsage}s have
 * it.
 */
public record ThreadUsage(long cpuNanos, long systemNanos) {
  /** The thread's CPU time, with the turn that is under way. */
  public static ThreadUsage of(ConvertedThread thread) {
    // An M takes its usage's lock, so the caller must not leave its own M while it waits for it.
    Installed.platform().enter();
    try {
      while (true) {
        long word = thread.allocationWord;
        if (!CarrierUsage.isInTurn(word)) {
          return new ThreadUsage(thread.cpuNanos, thread.systemNanos);
        }
        if (thread.carrier() instanceof Carrier carrier) {
          ThreadUsage usage = carrier.usage.readDuringTurn(thread, idOf(carrier));
          if (isSameTurn(thread, word, carrier)) {
            return usage;
          }
        }
        Threads.CALL.yield0();
      }
    } finally {
      Installed.platform().leave();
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
