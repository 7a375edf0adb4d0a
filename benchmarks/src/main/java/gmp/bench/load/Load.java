package gmp.bench.load;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A fixed number of units of work, of which the last two fifths are the warm part. The harness
 * reads the measured process's CPU time when it sees the end of each part in the output.
 */
public final class Load {
  /** The result that ends the first part. Its value is the units done. */
  public static final String WARMED = "cold-units";

  /** The result that ends the warm part. Its value is the units in that part. */
  public static final String FINISHED = "warm-units";

  /** Does one unit and checks its outcome. The same number means the same work in every run. */
  public interface Work {
    void perform(int unit) throws Exception;
  }

  private final double scale;
  private final InputStream in;
  private final PrintStream out;

  Load(double scale, InputStream in, PrintStream out) {
    this.scale = scale;
    this.in = in;
    this.out = out;
  }

  /** Reads the scale from the arguments. From now on, a failure in any thread ends the process. */
  public static Load of(String[] args) {
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, failure) -> {
          failure.printStackTrace();
          Runtime.getRuntime().halt(1);
        });
    return new Load(args.length == 0 ? 1 : Double.parseDouble(args[0]), System.in, System.out);
  }

  /**
   * Does the work and reports on it. Returns once standard input ends, so that the process is still
   * there for the harness to read.
   */
  public void run(int clients, int usualUnits, Work work)
      throws InterruptedException, ExecutionException, IOException {
    int fifth = Math.toIntExact(Math.max(1, Math.round(usualUnits * scale / 5)));
    long[] nanos = new long[Math.multiplyExact(5, fifth)];
    int cold = 3 * fifth;
    ExecutorService pool = Executors.newFixedThreadPool(clients);
    try {
      perform(pool, clients, work, nanos, 0, cold);
      report(WARMED, cold);
      perform(pool, clients, work, nanos, cold, nanos.length);
      report(FINISHED, nanos.length - cold);
      while (in.read() >= 0) {}
    } finally {
      pool.shutdownNow();
    }
    report("warm-p99", p99Millis(Arrays.copyOfRange(nanos, cold, nanos.length)));
    report("p99", p99Millis(nanos));
  }

  private static void perform(
      ExecutorService pool, int clients, Work work, long[] nanos, int from, int to)
      throws InterruptedException, ExecutionException {
    AtomicInteger next = new AtomicInteger(from);
    Callable<Boolean> client =
        () -> {
          try {
            for (int unit = next.getAndIncrement(); unit < to; unit = next.getAndIncrement()) {
              long start = System.nanoTime();
              work.perform(unit);
              nanos[unit] = System.nanoTime() - start;
            }
            return true;
          } finally {
            next.set(to); // After a failure, the other clients stop too.
          }
        };
    for (var outcome : pool.invokeAll(Collections.nCopies(clients, client))) {
      outcome.get();
    }
  }

  static double p99Millis(long[] nanos) {
    Arrays.sort(nanos);
    return nanos[(int) ((nanos.length * 99L + 99) / 100) - 1] / 1e6;
  }

  private void report(String key, double value) {
    out.println("result " + key + " " + value);
  }

  public static void expect(Object expected, Object actual, String what) {
    if (!expected.equals(actual)) {
      throw new IllegalStateException(what + ": expected " + expected + " but got " + actual);
    }
  }
}
