package gmp.bench.workload;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.zip.GZIPOutputStream;

/** The CPUs that a process uses over 5 s, while threads named {@code hog} compute without end. */
public final class Limited implements Program {
  /** The system property that says where they compute: in one of {@link #JDK_WORK}, or all. */
  public static final String PROPERTY = "bench.hogs";

  private static final String[] JDK_WORK = {"sort", "regex", "biginteger", "stream", "gzip"};
  private static final long MEASURED_MILLIS = 5_000;

  /** Keeps the work from being optimised away. */
  private final AtomicLong sink = new AtomicLong();

  @Override
  public void run(Plan plan) throws InterruptedException {
    String where = System.getProperty(PROPERTY, "own");
    for (int i = 0; i < plan.size(); i++) {
      String work = where.equals("jdk") ? JDK_WORK[i % JDK_WORK.length] : where;
      Threads.start(
          "hog",
          () -> {
            while (true) {
              sink.addAndGet(compute(work));
            }
          });
    }
    Thread.sleep(plan.warmUp().toMillis());
    long began = System.nanoTime();
    long before = processCpuNanos();
    Thread.sleep(MEASURED_MILLIS);
    report("cpus", (double) (processCpuNanos() - before) / (double) (System.nanoTime() - began));
  }

  /** The regular expression and the stream would each take hours, in one call. */
  private long compute(String work) throws IOException {
    return switch (work) {
      case "sort" -> {
        int[] numbers = new Random(1).ints(5_000_000).toArray();
        Arrays.sort(numbers);
        yield numbers[0];
      }
      case "regex" -> Pattern.matches("(.*a){25}b\\1", "a".repeat(60)) ? 1 : 0;
      case "biginteger" -> BigInteger.valueOf(3).pow(30_000_000).bitLength();
      case "stream" -> LongStream.range(0, 1L << 50).map(n -> (n * n) >>> 7).sum();
      case "gzip" -> {
        byte[] noise = new byte[16 << 20];
        new Random(1).nextBytes(noise);
        try (OutputStream out = new GZIPOutputStream(OutputStream.nullOutputStream())) {
          out.write(noise);
        }
        yield noise[0];
      }
      default -> Ticker.compute(sink.get());
    };
  }

  private static long processCpuNanos() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos();
  }
}
