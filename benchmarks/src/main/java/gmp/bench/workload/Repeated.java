package gmp.bench.workload;

/** A program that runs in laps, and reports the mean time and CPU time of one operation. */
abstract class Repeated implements Program {
  /** Long enough to drown a lap's start and end, short enough that methods are entered afresh. */
  private static final long LAP_NANOS = 200_000_000;

  /** One operation. {@code repeat} counts from 0 in each thread. */
  interface Operation {
    void run(int repeat) throws Exception;
  }

  record Lap(long operations, long nanos) {
    /** Times {@code size} new threads that each do the operation {@code repeats} times. */
    static Lap ofEach(int size, int repeats, Operation operation) throws InterruptedException {
      long nanos =
          Team.time(
              size,
              index -> {
                for (int i = 0; i < repeats; i++) {
                  operation.run(i);
                }
              });
      return new Lap((long) size * repeats, nanos);
    }
  }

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
    long cpuBefore = cpuNanos();
    long end = System.nanoTime() + plan.measure().toNanos();
    do {
      Lap lap = lap(plan.size(), repeats);
      operations += lap.operations();
      nanos += lap.nanos();
    } while (System.nanoTime() - end < 0);
    report("time", (double) nanos / operations);
    report("cpu", (double) (cpuNanos() - cpuBefore) / operations);
  }

  private static long cpuNanos() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos();
  }
}
