package gmp.compatibility.programs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.net.httpserver.HttpServer;
import gmp.testing.Check;
import gmp.testing.Probe;
import gmp.testing.Task;
import io.opentelemetry.api.GlobalOpenTelemetry;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.context.Scope;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.net.URL;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;

/** The OpenTelemetry agent carries a trace from thread to thread. */
public final class TracingChecks {
  private TracingChecks() {}

  @Check(seconds = 60)
  static void throughExecutors() throws Exception {
    for (ExecutorService pool : List.of(Executors.newFixedThreadPool(3), new ForkJoinPool(3))) {
      inEachOfManyTraces(() -> pool.submit(TracingChecks::traceId).get());
      assertFalse(pool.submit(() -> Span.current().getSpanContext().isValid()).get());
    }
  }

  @Check(seconds = 60)
  static void overHttp() throws Exception {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          exchange.sendResponseHeaders(200, 0);
          try (OutputStream body = exchange.getResponseBody()) {
            body.write(traceId().getBytes(UTF_8));
          }
        });
    server.start();
    InetSocketAddress address = server.getAddress();
    URL url =
        new URI("http", null, address.getHostString(), address.getPort(), "/", null, null).toURL();
    inEachOfManyTraces(
        () -> {
          try (InputStream body = url.openConnection(Proxy.NO_PROXY).getInputStream()) {
            return new String(body.readAllBytes(), UTF_8);
          }
        });
    server.stop(0);
  }

  private static void inEachOfManyTraces(Callable<String> remoteTraceId) throws Exception {
    Task.joinAll(
        Task.startMany(
            12,
            index -> {
              Span span = GlobalOpenTelemetry.getTracer("gmp").spanBuilder("job").startSpan();
              assertTrue(span.isRecording(), "the OpenTelemetry agent is at work");
              try (Scope ignored = span.makeCurrent()) {
                Thread.sleep(1);
                assertEquals(span.getSpanContext().getTraceId(), remoteTraceId.call());
              }
              span.end();
            }));
  }

  private static String traceId() {
    Probe.assertGoroutine();
    return Span.current().getSpanContext().getTraceId();
  }
}
