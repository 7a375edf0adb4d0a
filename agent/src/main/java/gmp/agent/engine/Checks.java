package gmp.agent.engine;

/** The word that every injected check loads, unless its site is dormant. */
public final class Checks {
  /**
   * The OS threads that must call the scheduler, a bit for each id modulo 64. Volatile so that the
   * JIT cannot lift the load out of a loop.
   */
  public static volatile long asked;

  private static volatile long askedBySysmon;
  private static volatile long askedByWaker;

  private Checks() {}

  static void armForSysmon(long threads) {
    askedBySysmon = threads;
    publish();
  }

  static void armForWaker(long threads) {
    askedByWaker = threads;
    publish();
  }

  /** Repeats if the other writer came between, so that sysmon need take no lock. */
  private static void publish() {
    long both;
    do {
      both = askedBySysmon | askedByWaker;
      asked = both;
    } while (both != (askedBySysmon | askedByWaker));
  }
}
