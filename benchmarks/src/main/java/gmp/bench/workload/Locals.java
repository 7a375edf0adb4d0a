package gmp.bench.workload;

/** Each thread counts in a {@code ThreadLocal} of its own. An operation is a {@code get}. */
public final class Locals extends Repeated {
  private static final ThreadLocal<int[]> COUNT = ThreadLocal.withInitial(() -> new int[1]);

  @Override
  Lap lap(int size, int repeats) throws InterruptedException {
    return Lap.ofEach(size, repeats, i -> check(COUNT.get()[0]++ == i, "another thread's value"));
  }
}
