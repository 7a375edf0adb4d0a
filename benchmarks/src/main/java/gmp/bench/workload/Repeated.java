package gmp.bench.workload;

/** A program that runs in laps, and reports the mean time of one operation. */
abstract class Repeated implements Program {
  /** Long enough to drown a lap's start and end, short enough that methods are entered afresh. */
  private static final long LAP_NANOS = 200_000_000;

  record Lap(long operations, long nanos) {}

  /** Does the work {@code repeats} times with {@code size} threads, and checks the outcome. */
  abstract Lap lap(int size, int repeats) throws Exception;

  @Override
  public final void run(Plan plan) throws Exception {
    int repeats = 1;
    long warm = System.nanoTime() + plan.warmUp().toNanos();
    boolean tooShort;
    do {
      tooShort = lap(plan.size(), repeats).nanos() < LAP_NANOS / 2;
      if (tooShort) {
        repeats = Math.multiplyExact(repeats, 2);
      }
    } while (tooShort || System.nanoTime() - warm < 0);

    long operations = 0;
    long nanos = 0;
    long end = System.nanoTime() + plan.measure().toNanos();
    do {
      Lap lap = lap(plan.size(), repeats);
      operations += lap.operations();
      nanos += lap.nanos();
    } while (System.nanoTime() - end < 0);
    report("time", (double) nanos / operations);
  }
}
