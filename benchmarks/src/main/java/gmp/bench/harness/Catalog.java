package gmp.bench.harness;

import gmp.bench.harness.Subject.Kind;
import gmp.bench.workload.Async;
import gmp.bench.workload.BusyHttp;
import gmp.bench.workload.Crowd;
import gmp.bench.workload.FanIn;
import gmp.bench.workload.Handoff;
import gmp.bench.workload.Http;
import gmp.bench.workload.Parked;
import gmp.bench.workload.Phases;
import gmp.bench.workload.PingPong;
import gmp.bench.workload.Pipeline;
import gmp.bench.workload.Profiled;
import gmp.bench.workload.Program;
import gmp.bench.workload.Rendezvous;
import gmp.bench.workload.Ring;
import gmp.bench.workload.Sleep;
import gmp.bench.workload.Spawn;
import gmp.bench.workload.Ticker;
import gmp.bench.workload.Timers;
import gmp.bench.workload.TomcatServer;
import gmp.bench.workload.Tree;
import gmp.bench.workload.Unprofiled;
import gmp.bench.workload.WaitNotify;
import gmp.bench.workload.Yield;
import java.util.List;
import java.util.stream.Stream;

/** Every workload, with its targets. To add one, add a row. */
final class Catalog {
  static final String KERNELS = "kernel";
  static final Metric KERNEL_MEAN =
      Metric.of("time", "time, with no agent as 1").against(Kind.PLATFORM);

  private static final Metric SERVER_CPU = Metric.of("cpu", "server CPU µs a request");
  private static final Metric RATE = Metric.of("rate", "requests a second");
  private static final Metric P99 = Metric.of("p99", "p99 latency, ms");
  private static final Metric MEMORY = Metric.of("memory", "peak resident MB");
  private static final Metric ACCEPTED = Metric.of("accepted", "connections open at half time");
  private static final Metric TIMER_CPU = Metric.of("cpu", "CPU µs a wake-up");
  private static final Metric[] HTTP = {SERVER_CPU, RATE, P99, MEMORY, ACCEPTED};
  private static final Metric[] TOMCAT = {
    SERVER_CPU, RATE, P99, MEMORY, Metric.of("startup", "ms to the first answer")
  };

  private static final List<Workload> SMALL =
      List.of(
          program("handoff", Handoff.class, 2, time("an item"))
              .charted("Hand-off through a one-slot queue"),
          program("ring", Ring.class, 500, time("a hop")).charted("Token round a ring of 500"),
          program("yield", Yield.class, 8, time("a yield")).charted("Eight threads yielding"),
          program("sleep", Sleep.class, 2_000, time("a sleep"))
              .charted("2,000 threads sleeping 100 µs"),
          program("wait-notify", WaitNotify.class, 2, time("a turn"))
              .charted("wait/notify hand-off"),
          program("notify-all", WaitNotify.class, 50, time("a turn")),
          program("spawn", Spawn.class, 10_000, time("a thread"))
              .charted("Start and finish 10,000 threads"),
          javaOnly("phases", Phases.class, 2, "a phase"),
          javaOnly("async", Async.class, 4, "a future"),
          rendezvous(2),
          rendezvous(40),
          channels("chan-ping-pong", PingPong.class, 2, "a message"),
          channels("chan-pipeline", Pipeline.class, 8, "a hop"),
          channels("chan-select", FanIn.class, 4, "an item"),
          channels("chan-tree", Tree.class, 1_000_000, "a goroutine"),
          http("http-100", 100, SERVER_CPU.ratioAtMost(0.8), RATE, P99, MEMORY, ACCEPTED)
              .charted("HTTP, 100 connections"),
          http("http-500", 500, HTTP),
          http("http-5000", 5_000, HTTP).tenTimes("http-500").charted("HTTP, 5,000 connections"),
          kernel("recursion"),
          kernel("matrix"),
          kernel("allocation"),
          kernel("loops"),
          kernel("sorting"),
          kernel("collections"),
          kernel("delegation"),
          Workload.of(
              "hello",
              new StartupProbe(),
              Metric.of("time", "ms").against(Kind.IDLE_AGENT).ratioAtMost(2.5)),
          Workload.of(
              "parked",
              ProgramProbe.of(Parked.class, 1_000_000).withHeap("4g"),
              Metric.of("heap", "heap bytes a thread")),
          Workload.of(
                  "ticker",
                  ProgramProbe.of(Ticker.class, 4).withProcs(2),
                  Metric.of("p99", "p99 lateness, ms"),
                  Metric.of("median", "median lateness, ms"))
              .charted("1 ms ticker beside four busy threads"),
          besideBusyThreads("busy-http-1", 1),
          besideBusyThreads("busy-http-50", 50),
          Workload.of(
              "trace",
              new TraceProbe(),
              Metric.of("html", "s to write the page"),
              Metric.of("json", "s to write the JSON"),
              Metric.of("frame", "p95 ms a frame while zooming"),
              Metric.of("open", "ms to open the page"),
              Metric.of("events", "events")),
          profiled("profile-100k", Profiled.class),
          profiled("profile-control", Unprofiled.class),
          tomcat("tomcat-hello", 200, 200, "/"),
          tomcat("tomcat-wait", 200, 1_000, "/wait"),
          tomcat("tomcat-wide", 1_000, 1_000, "/wait"),
          Workload.of(
                  "tomcat-slow",
                  new HttpProbe(tomcat(200), 2_000, "/slow", 4),
                  Stream.of(SERVER_CPU, RATE, P99, MEMORY)
                      .map(metric -> metric.against(Kind.PLATFORM))
                      .toArray(Metric[]::new))
              .alsoWith("widen=http-nio-*"),
          program("threads-1k", Crowd.class, 1_000, time("a thread")),
          program("threads-10k", Crowd.class, 10_000, time("a thread")).tenTimes("threads-1k"),
          program("threads-100k", Crowd.class, 100_000, time("a thread")).tenTimes("threads-10k"),
          program("timers-1k", Timers.class, 1_000, TIMER_CPU),
          program("timers-10k", Timers.class, 10_000, TIMER_CPU).tenTimes("timers-1k"),
          program("timers-100k", Timers.class, 100_000, TIMER_CPU).tenTimes("timers-10k"));

  static final List<Workload> ALL =
      Stream.of(Applications.ALL, Everyday.ALL, SMALL, Grouped.ALL).flatMap(List::stream).toList();

  private Catalog() {}

  private static Metric time(String operation) {
    return Metric.of("time", "ns " + operation);
  }

  private static Workload program(
      String name, Class<? extends Program> program, int threads, Metric... metrics) {
    return Workload.of(name, ProgramProbe.of(program, threads), metrics);
  }

  private static Workload rendezvous(int threads) {
    return javaOnly("rendezvous-" + threads, Rendezvous.class, threads, "a message");
  }

  private static Workload javaOnly(
      String name, Class<? extends Program> program, int threads, String operation) {
    return Workload.of(name, ProgramProbe.of(program, threads).without(Kind.GO), time(operation));
  }

  private static Workload channels(
      String name, Class<? extends Program> program, int size, String operation) {
    Metric besideGo = time(operation + ", against Go").against(Kind.GO).ratioAtMost(1.5);
    return program(name, program, size, time(operation), besideGo);
  }

  private static Workload http(String name, int connections, Metric... metrics) {
    ProgramProbe server = ProgramProbe.of(Http.class, connections);
    return Workload.of(name, new HttpProbe(server, connections, "/", 2), metrics);
  }

  /** Virtual threads would never answer. */
  private static Workload besideBusyThreads(String name, int connections) {
    ProgramProbe server = ProgramProbe.of(BusyHttp.class, 4).withProcs(2).without(Kind.VIRTUAL);
    return Workload.of(
        name,
        new HttpProbe(server, connections, "/", 2),
        RATE.against(Kind.PLATFORM),
        P99.against(Kind.PLATFORM));
  }

  private static Workload profiled(String name, Class<? extends Program> program) {
    return Workload.of(
        name,
        ProgramProbe.of(program, 100_000)
            .without(Kind.PLATFORM, Kind.IDLE_AGENT, Kind.VIRTUAL, Kind.GO),
        Metric.of("during", "% of the time for the same work, in those ten seconds"),
        Metric.of("after", "% of it afterwards"));
  }

  private static Workload tomcat(String name, int workers, int connections, String path) {
    return Workload.of(name, new HttpProbe(tomcat(workers), connections, path, 8), TOMCAT);
  }

  private static ProgramProbe tomcat(int workers) {
    return ProgramProbe.of(TomcatServer.class, workers).withHeap("512m").without(Kind.GO);
  }

  private static Workload kernel(String method) {
    Metric time = Metric.of("time", "µs a call").against(Kind.PLATFORM);
    return Workload.of(KERNELS + "-" + method, new KernelProbe(method), time);
  }
}
