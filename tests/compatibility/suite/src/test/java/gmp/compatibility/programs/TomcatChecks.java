package gmp.compatibility.programs;

import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Load;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetAddress;
import org.apache.catalina.Wrapper;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.startup.Tomcat;

/** Embedded Tomcat with an asynchronous servlet, on each of its connectors. */
public final class TomcatChecks {
  private TomcatChecks() {}

  private static final class Squares extends HttpServlet {
    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      assertSame(
          getServletContext().getClassLoader(), Thread.currentThread().getContextClassLoader());
      PrintWriter body = response.getWriter();
      String path = request.getRequestURI();
      AsyncContext later = request.startAsync();
      later.start(
          () -> {
            body.print(Load.answer(path));
            later.complete();
          });
    }
  }

  @Check(seconds = 60)
  static void nio() throws Exception {
    serve("org.apache.coyote.http11.Http11NioProtocol", false);
  }

  @Check(seconds = 60)
  static void nio2() throws Exception {
    serve("org.apache.coyote.http11.Http11Nio2Protocol", false);
  }

  @Check(since = 21, seconds = 60)
  static void nioOnVirtualThreads() throws Exception {
    serve("org.apache.coyote.http11.Http11NioProtocol", true);
  }

  private static void serve(String protocol, boolean virtual) throws Exception {
    Connector connector = new Connector(protocol);
    connector.setPort(0);
    assertTrue(connector.setProperty("address", InetAddress.getLoopbackAddress().getHostAddress()));
    assertTrue(connector.setProperty("useVirtualThreads", Boolean.toString(virtual)));
    Tomcat tomcat = new Tomcat();
    tomcat.setBaseDir(".");
    tomcat.setConnector(connector);
    Wrapper servlet = Tomcat.addServlet(tomcat.addContext("", null), "squares", new Squares());
    servlet.setAsyncSupported(true);
    servlet.addMapping("/*");
    tomcat.start();
    Load.run(connector.getLocalPort(), 50, 20);
    tomcat.stop();
    tomcat.destroy();
  }
}
