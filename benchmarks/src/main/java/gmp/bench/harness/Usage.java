package gmp.bench.harness;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * What a process used in one part of its run.
 *
 * @param compiling the part of {@code cpu} that the JIT compiler's threads took
 * @param threads the most OS threads seen, or 0 if the OS does not say
 * @param megabytes the most resident memory seen, or 0 if the OS does not say
 */
record Usage(Duration elapsed, Duration cpu, Duration compiling, long threads, double megabytes) {
  /** This part and the next as one. */
  Usage then(Usage next) {
    return new Usage(
        elapsed.plus(next.elapsed),
        cpu.plus(next.cpu),
        compiling.plus(next.compiling),
        Math.max(threads, next.threads),
        Math.max(megabytes, next.megabytes));
  }

  Map<String, Double> figures(String prefix, double units) {
    Map<String, Double> figures = new HashMap<>();
    figures.put(prefix + "cpu", cpu.toNanos() / 1e3 / units);
    figures.put(prefix + "rate", units * 1e9 / elapsed.toNanos());
    if (threads > 0) {
      figures.put(prefix + "threads", (double) threads);
      figures.put(prefix + "memory", megabytes);
      figures.put(prefix + "jit", 100.0 * compiling.toNanos() / Math.max(1, cpu.toNanos()));
    }
    return figures;
  }
}
