package gmp.runtime;

/** The way out for any part that finds the scheduler broken. */
record Faults(Scheduler scheduler, Platform platform) {
  /** Made in advance, as a literal would be only at its first use. */
  private static final String UNREPORTABLE =
      String.valueOf("fatal error, and no memory to describe it");

  /** Reports a fault in the scheduler and halts, since the program might swallow an exception. */
  Error fatal(Throwable failure) {
    String report = UNREPORTABLE;
    try {
      var unused = platform.releaseHeapReserve();
      report = SchedulerReport.crash(scheduler, failure);
    } finally {
      platform.halt(report);
    }
    return new BrokenInvariant("the platform did not halt");
  }
}
