package gmp.bench.harness;

import gmp.bench.harness.Subject.Kind;
import gmp.bench.workload.Async;
import gmp.bench.workload.AsyncLogging;
import gmp.bench.workload.Competition;
import gmp.bench.workload.FileReads;
import gmp.bench.workload.Handoff;
import gmp.bench.workload.JdkLogging;
import gmp.bench.workload.Layers;
import gmp.bench.workload.Locals;
import gmp.bench.workload.Locking;
import gmp.bench.workload.Phases;
import gmp.bench.workload.Program;
import gmp.bench.workload.Queueing;
import gmp.bench.workload.Streams;
import gmp.bench.workload.Submitting;
import gmp.bench.workload.Synchronizing;
import java.util.List;

/** The {@link Catalog}'s common operations, each timed after a {@link Competition}. */
final class Everyday {
  static final List<Workload> ALL =
      List.of(
          row("lock", Locking.class, 1, "a lock"),
          row("lock-contended", Locking.class, 8, "a lock"),
          row("synchronized", Synchronizing.class, 1, "a call"),
          row("synchronized-contended", Synchronizing.class, 8, "a call"),
          row("thread-local", Locals.class, 1, "a get"),
          row("pool", Submitting.class, 4, "a task"),
          row("future", Async.class, 4, "a future"),
          row("queue", Queueing.class, 4, "an item"),
          row("handoff", Handoff.class, 2, "an item"),
          row("stream", Streams.class, 1, "a stream"),
          row("barrier", Phases.class, 8, "a phase"),
          row("logging-jdk", JdkLogging.class, 4, "a line"),
          row("logging-log4j", AsyncLogging.class, 4, "a line"),
          row("file", FileReads.class, 4, "a read"),
          row("layers", Layers.class, 8, "a record"));

  private Everyday() {}

  private static Workload row(
      String name, Class<? extends Program> program, int threads, String operation) {
    return Workload.of(
        "everyday-" + name,
        ProgramProbe.of(program, threads)
            .withFlag("-D" + Competition.PROPERTY + "=true")
            .without(Kind.VIRTUAL, Kind.GO),
        metric("time", "ns " + operation),
        metric("cpu", "CPU ns " + operation));
  }

  private static Metric metric(String key, String unit) {
    return Metric.of(key, unit).against(Kind.PLATFORM).ratioAtMost(1.25);
  }
}
