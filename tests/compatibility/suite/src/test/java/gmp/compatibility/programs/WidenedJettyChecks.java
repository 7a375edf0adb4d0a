package gmp.compatibility.programs;

import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import java.net.InetAddress;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** Jetty's server, whose acceptor and selector run in the widened pool too. */
public final class WidenedJettyChecks {
  private WidenedJettyChecks() {}

  @Check(seconds = 90)
  static void growsAndShrinks() throws Exception {
    QueuedThreadPool pool = new QueuedThreadPool(WidenedServer.OWN_SIZE);
    Server server = new Server(pool);
    ServerConnector connector = new ServerConnector(server, 1, 1);
    connector.setHost(InetAddress.getLoopbackAddress().getHostAddress());
    server.addConnector(connector);
    server.setHandler(
        new Handler.Abstract() {
          @Override
          public boolean handle(Request request, Response response, Callback done)
              throws Exception {
            String answer = WidenedServer.answer(Request.getPathInContext(request));
            Content.Sink.write(response, true, answer, done);
            return true;
          }
        });
    server.start();
    WidenedServer.growAndShrink(connector.getLocalPort(), pool::getThreads, pool::getMaxThreads);
    server.stop();
    assertTrue(pool.isStopped());
  }
}
