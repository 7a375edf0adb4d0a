package gmp.bench.workload;

import java.util.Arrays;
import java.util.concurrent.Semaphore;

/** A token goes round a ring of threads, each waiting on a semaphore. An operation is one hop. */
public final class Ring extends Repeated {
  /** Touched only by the thread that holds the token. */
  private long hops;

  @Override
  Lap lap(int size, int repeats) throws InterruptedException {
    Semaphore[] turns = new Semaphore[size];
    Arrays.setAll(turns, index -> new Semaphore(index == 0 ? 1 : 0));
    hops = 0;
    long nanos =
        Team.time(
            size,
            index -> {
              Semaphore mine = turns[index];
              Semaphore next = turns[(index + 1) % size];
              for (long i = 0; i < repeats; i++) {
                mine.acquire();
                check(hops == i * size + index, "the token skipped a thread");
                hops++;
                next.release();
              }
            });
    return new Lap(hops, nanos);
  }
}
