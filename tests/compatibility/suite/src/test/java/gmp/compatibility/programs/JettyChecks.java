package gmp.compatibility.programs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Load;
import gmp.testing.Task;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** Jetty with a handler that blocks. */
public final class JettyChecks {
  private JettyChecks() {}

  private static final class Squares extends Handler.Abstract {
    @Override
    public boolean handle(Request request, Response response, Callback done) throws Exception {
      Thread.sleep(1);
      Content.Sink.write(response, true, Load.answer(Request.getPathInContext(request)), done);
      return true;
    }
  }

  @Check(seconds = 60)
  static void servesManyClientsAndStops() throws Exception {
    Server server = start();
    Load.run(server.getURI().getPort(), 50, 20);
    QueuedThreadPool pool = (QueuedThreadPool) server.getThreadPool();
    pool.setDetailedDump(true);
    // Jetty tells this from a thread's stack, once it has finished closing the connections.
    Task.until(() -> pool.dump().contains("SELECTING"));
    server.stop();
    server.join();
    assertTrue(pool.isStopped());
  }

  @Check(seconds = 60)
  static void servesTheJdksHttpClient() throws Exception {
    Server server = start();
    HttpClient client = HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
    Task.joinAll(
        Task.startMany(
            40,
            n -> {
              HttpRequest request =
                  HttpRequest.newBuilder(server.getURI().resolve("/" + n)).build();
              String body = client.send(request, HttpResponse.BodyHandlers.ofString()).body();
              assertEquals(Load.answer("/" + n), body);
            }));
    server.stop();
  }

  private static Server start() throws Exception {
    Server server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    server.setHandler(new Squares());
    server.start();
    return server;
  }
}
