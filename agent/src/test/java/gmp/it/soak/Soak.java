package gmp.it.soak;

import gmp.Gmp;
import gmp.testing.Probe;
import gmp.testing.Task;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** {@code Soak SECONDS STALL-SECONDS}: runs the load and prints a {@link Sample} for each epoch. */
final class Soak {
  static final int EPOCHS = 12;

  private Soak() {}

  public static void main(String[] args) throws Exception {
    Probe.assertGoroutine();
    long length = Duration.ofSeconds(Long.parseLong(args[0])).toNanos();
    Watchdog watchdog = new Watchdog(Duration.ofSeconds(Long.parseLong(args[1])));
    Thread.setDefaultUncaughtExceptionHandler((t, e) -> Watchdog.fail(t + " failed", e));
    watchdog.start();
    List<Workload> load = new ArrayList<>(ThreadWork.all());
    load.addAll(InputOutputWork.all());
    load.addAll(SchedulerWork.all());

    long start = System.nanoTime();
    for (int epoch = 1; epoch <= EPOCHS; epoch++) {
      long deadline = start + length * epoch / EPOCHS;
      Task.joinAll(load.stream().map(work -> work.start(deadline, watchdog)).toList());
      watchdog.begin("measuring");
      System.out.println("epoch" + epoch + "=" + measure());
      watchdog.end("measuring");
    }
    load.forEach(work -> System.out.println("units." + work.name + "=" + work.done()));
    System.out.println("units=" + load.stream().mapToLong(Workload::done).sum());
    Duration cpu = ProcessHandle.current().info().totalCpuDuration().orElseThrow();
    System.out.println("cpuSeconds=" + cpu.toSeconds());
    System.out.println("wallSeconds=" + Duration.ofNanos(System.nanoTime() - start).toSeconds());
  }

  private static Sample measure() throws IOException {
    System.gc();
    long heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1024;
    long resident =
        Files.readAllLines(Path.of("/proc/self/status")).stream()
            .filter(line -> line.startsWith("VmRSS:"))
            .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
            .sum();
    try (Stream<Path> descriptors = Files.list(Path.of("/proc/self/fd"))) {
      return new Sample(heap, resident, Probe.osThreads(), descriptors.count(), Gmp.numGoroutine());
    }
  }
}
