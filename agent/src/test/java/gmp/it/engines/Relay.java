package gmp.it.engines;

import gmp.testing.Probe;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A program that starts, parks, sleeps and wakes threads, and says which of them were Gs. */
public final class Relay {
  private Relay() {}

  public static void main(String[] args) throws Exception {
    Callable<Long> leg =
        () -> {
          Thread.sleep(1);
          return Probe.goroutineId();
        };
    ExecutorService pool = Executors.newSingleThreadExecutor();
    pool.submit(leg).get();
    System.out.println("worker=" + pool.submit(leg).get());
    System.out.println("main=" + Probe.goroutineId());
    pool.shutdown();
  }
}
