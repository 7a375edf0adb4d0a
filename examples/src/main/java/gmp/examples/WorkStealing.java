package gmp.examples;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** One thread starts many short computations, and times them. */
public final class WorkStealing {
  private static final int TASKS = 200;
  private static final int LIMIT = 40_000;

  private WorkStealing() {}

  public static void main(String[] args) throws InterruptedException {
    int expected = 0;
    for (int warmUp = 0; warmUp < 20; warmUp++) {
      expected = Primes.countBelow(LIMIT);
    }

    AtomicInteger primes = new AtomicInteger();
    List<Thread> tasks = new ArrayList<>();
    long start = System.nanoTime();
    for (int i = 0; i < TASKS; i++) {
      Thread task = new Thread(() -> primes.addAndGet(Primes.countBelow(LIMIT)));
      task.start();
      tasks.add(task);
    }
    for (Thread task : tasks) {
      task.join();
    }
    long millis = (System.nanoTime() - start) / 1_000_000;

    if (primes.get() != TASKS * expected) {
      throw new IllegalStateException("a task was lost or ran twice");
    }
    System.out.printf("%d tasks in %d ms%n", TASKS, millis);
  }
}
