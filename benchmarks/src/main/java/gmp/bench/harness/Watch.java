package gmp.bench.harness;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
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

  /** Reading hundreds of these every time would take CPU from the process. */
  private final Set<Path> otherThreads = new HashSet<>();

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
      tasks.filter(task -> !otherThreads.contains(task)).forEach(this::sampleThread);
    } catch (IOException | UncheckedIOException absent) {
      // There is no /proc, or the process has ended, which the trial notices.
    }
  }

  private void sampleThread(Path task) {
    try {
      compilerTicks(Files.readString(task.resolve("stat"), ISO_8859_1))
          .ifPresentOrElse(ticks -> compilerTicks.put(task, ticks), () -> otherThreads.add(task));
    } catch (IOException ended) {
      // Its last sample stands.
    }
  }

  /** The CPU time in a thread's {@code stat} line, if it is a compiler thread. */
  static OptionalLong compilerTicks(String stat) {
    // Linux keeps 15 characters of a name, and from JDK 26 those include its end.
    if (!stat.contains("(C1 Comp") && !stat.contains("(C2 Comp")) {
      return OptionalLong.empty();
    }
    String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
    return OptionalLong.of(Long.parseLong(fields[11]) + Long.parseLong(fields[12]));
  }

  @Override
  public void close() {
    sampler.cancel();
  }
}
