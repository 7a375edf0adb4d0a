package gmp.bench.workload;

import java.util.concurrent.CompletableFuture;

/** Threads pass two small steps to the common pool and wait. An operation is one such future. */
public final class Async extends Repeated {
  @Override
  Lap lap(int size, int repeats) throws InterruptedException {
    long nanos =
        Team.time(
            size,
            index -> {
              for (int i = 0; i < repeats; i++) {
                int result =
                    CompletableFuture.supplyAsync(() -> index).thenApplyAsync(n -> n + 1).join();
                check(result == index + 1, "a step was lost");
              }
            });
    return new Lap((long) size * repeats, nanos);
  }
}
