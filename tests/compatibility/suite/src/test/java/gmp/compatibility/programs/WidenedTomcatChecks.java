package gmp.compatibility.programs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import org.apache.coyote.Adapter;
import org.apache.coyote.Request;
import org.apache.coyote.Response;
import org.apache.coyote.http11.Http11NioProtocol;
import org.apache.tomcat.util.threads.ThreadPoolExecutor;

/** Tomcat's connector, without the servlet API, whose package differs between its releases. */
public final class WidenedTomcatChecks {
  private WidenedTomcatChecks() {}

  @Check(seconds = 90)
  static void growsAndShrinks() throws Exception {
    Http11NioProtocol connector = new Http11NioProtocol();
    connector.setAddress(InetAddress.getLoopbackAddress());
    connector.setPort(0);
    connector.setMaxThreads(WidenedServer.OWN_SIZE);
    connector.setAdapter(adapter());
    connector.init();
    connector.start();
    ThreadPoolExecutor pool = (ThreadPoolExecutor) connector.getExecutor();
    WidenedServer.growAndShrink(
        connector.getLocalPort(), pool::getPoolSize, pool::getMaximumPoolSize);
    connector.stop();
    connector.destroy();
    assertTrue(pool.isShutdown());
  }

  private static Adapter adapter() {
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          if (method.getName().equals("service")) {
            String answer = WidenedServer.answer(((Request) arguments[0]).requestURI().toString());
            ((Response) arguments[1]).doWrite(ByteBuffer.wrap(answer.getBytes(UTF_8)));
          }
          return null;
        };
    return (Adapter)
        Proxy.newProxyInstance(
            Adapter.class.getClassLoader(), new Class<?>[] {Adapter.class}, handler);
  }
}
