package gmp.bench.harness;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Timer;
import java.util.TimerTask;
import java.util.stream.Stream;

/** Follows a process from its launch, and gives its {@link Usage} part by part. */
final class Watch implements AutoCloseable {
  private static final long SAMPLE_MILLIS = 200;

  /** Linux reports times in hundredths of a second, whatever the kernel's own tick. */
  private static final Duration TICK = Duration.ofMillis(10);

  private final Child process;
  private final Timer sampler = new Timer("watch", true);

  /** By thread, and kept after its end, since the JVM ends compiler threads that are idle. */
  private final Map<Path, Long> compilerTicks = new HashMap<>();

  private long partStart = System.nanoTime();
  private Duration earlierCpu = Duration.ZERO;
  private long earlierTicks;
  private long threads;
  private long kilobytes;

  Watch(Child process) {
    this.process = process;
    sampler.schedule(
        new TimerTask() {
          @Override
          public void run() {
            sample();
          }
        },
        SAMPLE_MILLIS,
        SAMPLE_MILLIS);
  }

  /** The usage since the last call, or since the launch. */
  synchronized Usage endPart() throws IOException {
    long now = System.nanoTime();
    Duration cpu = process.cpuTime();
    sample();
    long ticks = compilerTicks.values().stream().mapToLong(Long::longValue).sum();
    Usage part =
        new Usage(
            Duration.ofNanos(now - partStart),
            cpu.minus(earlierCpu),
            TICK.multipliedBy(ticks - earlierTicks),
            threads,
            kilobytes / 1024.0);
    partStart = now;
    earlierCpu = cpu;
    earlierTicks = ticks;
    threads = 0;
    kilobytes = 0;
    return part;
  }

  private synchronized void sample() {
    try (Stream<Path> tasks = Files.list(process.proc("task"))) {
      threads = Math.max(threads, process.status("Threads").orElse(0));
      kilobytes = Math.max(kilobytes, process.status("VmRSS").orElse(0));
      tasks.forEach(this::sampleThread);
    } catch (IOException | UncheckedIOException absent) {
      // There is no /proc, or the process has ended, which the trial notices.
    }
  }

  private void sampleThread(Path task) {
    try {
      long ticks = compilerTicks(Files.readString(task.resolve("stat")));
      if (ticks > 0) {
        compilerTicks.put(task, ticks);
      }
    } catch (IOException ended) {
      // Its last sample stands.
    }
  }

  /** The CPU time in a thread's {@code stat} line, or 0 if it is not a compiler thread. */
  static long compilerTicks(String stat) {
    if (!stat.contains(" CompilerThre")) {
      return 0;
    }
    String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
    return Long.parseLong(fields[11]) + Long.parseLong(fields[12]);
  }

  @Override
  public void close() {
    sampler.cancel();
  }
}
