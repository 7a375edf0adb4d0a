package gmp.examples;

import gmp.Gmp;
import gmp.WaitGroup;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;

/** Changes the number of Ps under busy goroutines, and shows how much work each count gets done. */
public final class Resize {
  private static final int GOROUTINES = 16;
  private static final int STEP_MILLIS = 400;

  private Resize() {}

  public static void main(String[] args) throws InterruptedException {
    AtomicBoolean over = new AtomicBoolean();
    LongAdder primes = new LongAdder();
    WaitGroup workers = new WaitGroup();
    for (int i = 0; i < GOROUTINES; i++) {
      workers.go(
          () -> {
            while (!over.get()) {
              primes.add(Primes.countBelow(5_000));
            }
          });
    }

    Thread.sleep(STEP_MILLIS); // For the JIT.
    int cpus = Gmp.numCpu();
    for (int procs : new int[] {1, cpus, 2 * cpus, 1}) {
      long start = System.nanoTime();
      int before = Gmp.procs(procs);
      long resized = System.nanoTime();
      primes.reset();
      Thread.sleep(STEP_MILLIS);
      System.out.printf(
          "procs %d -> %d in %.1f ms, then %,d primes a ms%n",
          before,
          procs,
          (resized - start) / 1e6,
          primes.sum() * 1_000_000 / (System.nanoTime() - resized));
    }

    over.set(true);
    workers.await();
    System.out.printf("all %d goroutines ended%n", GOROUTINES);
  }
}
