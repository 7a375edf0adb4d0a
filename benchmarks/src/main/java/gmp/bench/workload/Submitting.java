package gmp.bench.workload;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Threads give a small task to a pool of their own number, and wait. An operation is a task. */
public final class Submitting extends Repeated {
  @Override
  Lap lap(int size, int repeats) throws InterruptedException {
    ExecutorService pool = Executors.newFixedThreadPool(size);
    try {
      return Lap.ofEach(
          size, repeats, i -> check(pool.submit(() -> i + 1).get() == i + 1, "a wrong answer"));
    } finally {
      pool.shutdown();
    }
  }
}
