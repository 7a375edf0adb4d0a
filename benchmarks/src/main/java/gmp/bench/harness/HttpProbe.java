package gmp.bench.harness;

import static java.nio.charset.StandardCharsets.US_ASCII;

import gmp.bench.workload.Http;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;

/**
 * Starts a server, which reports its {@code port}, and loads it with wrk over loopback.
 *
 * @param warmUps how many times the usual warm-up the server needs: the JIT compiler has to share
 *     the cores with the load
 */
record HttpProbe(ProgramProbe server, int connections, String path, int warmUps) implements Probe {
  /** Time for the server to see the warm-up's connections close. */
  private static final Duration SETTLE = Duration.ofMillis(300);

  /** The first connection to close makes a JVM compile its serving loop again. */
  private static final int WARM_UP_PARTS = 3;

  @Override
  public boolean suits(Subject subject) {
    return server.suits(subject);
  }

  @Override
  public Map<String, Double> measure(Trial trial)
      throws IOException, InterruptedException, ExecutionException {
    Map<String, Double> figures = new HashMap<>();
    long start = System.nanoTime();
    try (Child process = server.start(trial)) {
      String url = "http://127.0.0.1:" + (int) process.awaitResult("port") + path;
      Future<?> logging = process.drainInBackground();
      checkAnswer(url);
      figures.put("startup", (System.nanoTime() - start) / 1e6);

      Duration part = trial.setup().warmUp().multipliedBy(warmUps).dividedBy(WARM_UP_PARTS);
      for (int i = 0; i < WARM_UP_PARTS; i++) {
        try (Child warmUp = wrk(trial, url, part)) {
          warmUp.finish();
        }
        Thread.sleep(SETTLE.toMillis());
      }
      checkAnswer(url); // This waits behind any requests that the warm-up left in a queue.
      load(trial, process, url, figures);
      checkAnswer(url);

      process.status("VmHWM").ifPresent(kilobytes -> figures.put("memory", kilobytes / 1024.0));
      process.terminate();
      logging.get();
    }
    trial.checkRanAsGs();
    return figures;
  }

  private void load(Trial trial, Child process, String url, Map<String, Double> figures)
      throws IOException, InterruptedException {
    OptionalDouble idle = process.openDescriptors();
    Duration cpuBefore = process.cpuTime();
    try (Child wrk = wrk(trial, url, trial.setup().measure())) {
      // wrk says nothing of connections that are never accepted, and they would flatter the server.
      Thread.sleep(seconds(trial.setup().measure()) * 1_000 / 2);
      process.openDescriptors().ifPresent(open -> figures.put("accepted", open - idle.orElse(0)));

      WrkReport report = WrkReport.parse(wrk.finish());
      Duration cpu = process.cpuTime().minus(cpuBefore);
      if (report.errors() > 0 || report.requests() == 0) {
        throw new IOException(report.errors() + " errors in " + report.requests() + " requests");
      }
      figures.put("cpu", cpu.toNanos() / 1e3 / report.requests());
      figures.put("rate", report.requestsPerSecond());
      figures.put("p99", report.p99Millis());
    }
  }

  /** wrk connects on the clock, so many connections need a longer run even in quick mode. */
  private long seconds(Duration asked) {
    return Math.max(asked.toSeconds(), Math.max(1, connections / 1_000));
  }

  private Child wrk(Trial trial, String url, Duration length) throws IOException {
    int threads = Math.max(1, Math.min(8, Runtime.getRuntime().availableProcessors() / 4));
    return new Child(
        trial,
        List.of(
            "wrk",
            "--threads=" + threads,
            "--connections=" + connections,
            "--duration=" + seconds(length),
            "--timeout=30",
            "--latency",
            url),
        Map.of());
  }

  private static void checkAnswer(String url) throws IOException {
    HttpURLConnection connection =
        (HttpURLConnection) URI.create(url).toURL().openConnection(Proxy.NO_PROXY);
    connection.setRequestProperty("Connection", "close");
    try (InputStream in = connection.getInputStream()) {
      String body = new String(in.readAllBytes(), US_ASCII);
      if (!body.equals(Http.BODY)) {
        throw new IOException("the server answered '" + body + "'");
      }
    } finally {
      connection.disconnect();
    }
  }
}
