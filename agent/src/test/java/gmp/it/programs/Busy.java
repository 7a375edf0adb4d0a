package gmp.it.programs;

import gmp.testing.Task;
import java.util.List;

/** Threads that keep the Ps in use until this is closed. */
final class Busy implements AutoCloseable {
  private final List<Task> threads;
  private volatile boolean over;

  Busy(int count) {
    threads =
        Task.startMany(
            count,
            index -> {
              while (!over) {}
            });
  }

  /** Uses the CPU, without waiting, for this long. */
  static void computeFor(long nanos) {
    long end = System.nanoTime() + nanos;
    while (System.nanoTime() < end) {}
  }

  @Override
  public void close() throws InterruptedException {
    over = true;
    Task.joinAll(threads);
  }
}
