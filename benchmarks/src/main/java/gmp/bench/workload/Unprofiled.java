package gmp.bench.workload;

/** The control for {@link Profiled}: how its figures drift when nothing is profiled. */
public final class Unprofiled extends Profiled {
  @Override
  void profile() throws InterruptedException {
    Thread.sleep(SECONDS * 1000L);
  }
}
