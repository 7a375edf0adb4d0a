package gmp.bench.workload;

import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.atomic.AtomicLong;

/** Threads compute side by side and meet at a barrier, over and over. An operation is one phase. */
public final class Phases extends Repeated {
  private static final int STEPS = 4;

  /** Keeps the work from being optimised away. */
  private final AtomicLong sink = new AtomicLong();

  private long phases;

  @Override
  Lap lap(int size, int repeats) throws InterruptedException {
    phases = 0;
    CyclicBarrier barrier = new CyclicBarrier(size, () -> phases++);
    long nanos =
        Team.time(
            size,
            index -> {
              long state = index;
              for (int step = 1; step <= STEPS * repeats; step++) {
                state = Ticker.compute(state);
                if (step % STEPS == 0) {
                  barrier.await();
                }
              }
              sink.addAndGet(state);
            });
    check(phases == repeats, "a phase was lost");
    return new Lap(repeats, nanos);
  }
}
