package gmp.bench.workload;

/** Threads count in one {@code synchronized} method. An operation is a call. */
public final class Synchronizing extends Repeated {
  private long count;

  @Override
  Lap lap(int size, int repeats) throws InterruptedException {
    Lap lap = Lap.ofEach(size, repeats, i -> increment());
    check(takeCount() == lap.operations(), "an increment was lost");
    return lap;
  }

  private synchronized void increment() {
    count++;
  }

  private synchronized long takeCount() {
    long taken = count;
    count = 0;
    return taken;
  }
}
