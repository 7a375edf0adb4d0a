package gmp.agent.continuations;

import gmp.agent.Engine;
import gmp.agent.jdk.OsUsage;
import gmp.agent.jdk.Threads;

/** What a converted thread has used since it started, as the carriers' {@link Ledger}s have it. */
public record Account(long cpuNanos, long systemNanos) {
  /** The thread's CPU time, with the turn that is under way. */
  public static Account of(ConvertedThread thread) {
    // An M takes the ledger's lock, so the caller must not leave its own M while it waits for it.
    Engine.installed().enter();
    try {
      while (true) {
        long tally = thread.allocationTally;
        if (!Ledger.isInTurn(tally)) {
          return new Account(thread.cpuNanos, thread.systemNanos);
        }
        if (thread.carrier() instanceof Carrier carrier) {
          Account account = carrier.ledger.readDuringTurn(thread, idOf(carrier));
          if (isSameTurn(thread, tally, carrier)) {
            return account;
          }
        }
        Threads.CALL.yield0();
      }
    } finally {
      Engine.installed().leave();
    }
  }

  /** The bytes that the thread has allocated, with the turn that is under way. */
  public static long allocatedBytes(ConvertedThread thread) {
    while (true) {
      long tally = thread.allocationTally;
      if (!Ledger.isInTurn(tally)) {
        return Ledger.bytesIn(tally);
      }
      if (thread.carrier() instanceof Carrier carrier) {
        long carriers = OsUsage.allocatedBytes(idOf(carrier));
        if (isSameTurn(thread, tally, carrier)) {
          return Ledger.bytesIn(tally) + carriers;
        }
      }
      Threads.CALL.yield0();
    }
  }

  private static boolean isSameTurn(ConvertedThread thread, long tally, Carrier carrier) {
    return thread.carrier() == carrier && thread.allocationTally == tally;
  }

  private static long idOf(Carrier carrier) {
    return carrier == Carrier.beneathCaller() ? OsUsage.CALLER : Threads.id(carrier);
  }
}
