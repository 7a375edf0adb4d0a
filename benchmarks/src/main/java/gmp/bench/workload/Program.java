package gmp.bench.workload;

import java.time.Duration;

/** A workload that runs in a process of its own, and prints its figures for the harness. */
public interface Program {
  /** What the harness asks for. {@code size} is the number of threads, where that can vary. */
  record Plan(int size, Duration warmUp, Duration measure) {}

  /** Called on a thread of the kind under test. The process exits when this returns. */
  void run(Plan plan) throws Exception;

  default void report(String metric, double value) {
    System.out.println("result " + metric + " " + value);
  }

  default void check(boolean condition, String complaint) {
    if (!condition) {
      throw new IllegalStateException(complaint);
    }
  }
}
