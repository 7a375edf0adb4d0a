package gmp.bench.workload;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.LongAdder;

/**
 * Keeps every CPU busy among many threads that wake now and then, and runs {@code profile} on
 * itself. The command's own JVM shares the CPUs, and so counts as a part of the cost.
 */
public class Profiled implements Program {
  static final int SECONDS = 10;
  private static final int PERIOD_MILLIS = 20_000;

  private final LongAdder done = new LongAdder();

  @Override
  public void run(Plan plan) throws Exception {
    for (int i = 0; i < plan.size(); i++) {
      Threads.start(
          () -> {
            // Spread over one period, so that as many wake in each phase of the measurement.
            Thread.sleep(ThreadLocalRandom.current().nextInt(PERIOD_MILLIS));
            while (true) {
              Thread.sleep(PERIOD_MILLIS);
            }
          });
    }
    for (int i = 0; i < Runtime.getRuntime().availableProcessors(); i++) {
      Threads.start(this::compute);
    }
    System.gc();
    Thread.sleep(plan.warmUp().toMillis());
    Threads.Body rest = () -> Thread.sleep(SECONDS * 1000 / 2);
    double before = timePerUnit(rest);
    double during = timePerUnit(this::profile);
    double after = timePerUnit(rest);
    report("during", 100 * during / before);
    report("after", 100 * after / before);
  }

  private void compute() {
    for (long state = 1; state != 0; done.increment()) {
      for (int i = 0; i < 100_000; i++) {
        state ^= state << 13;
        state ^= state >>> 7;
        state ^= state << 17;
      }
    }
  }

  private double timePerUnit(Threads.Body meanwhile) throws Exception {
    long units = done.sum();
    long began = System.nanoTime();
    meanwhile.run();
    return (double) (System.nanoTime() - began) / (double) (done.sum() - units);
  }

  void profile() throws InterruptedException {
    String flag =
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
            .filter(argument -> argument.startsWith("-javaagent:"))
            .findFirst()
            .orElseThrow();
    String jar = flag.substring("-javaagent:".length()).split("=", 2)[0];
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String pid = Long.toString(ProcessHandle.current().pid());
    try {
      Process command =
          new ProcessBuilder(java, "-jar", jar, "profile", pid, "--seconds=" + SECONDS)
              .redirectError(Redirect.DISCARD)
              .start();
      String findings = new String(command.getInputStream().readAllBytes(), UTF_8);
      check(command.waitFor() == 0 && findings.contains("Profiled.compute"), findings);
      System.err.print(findings);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
