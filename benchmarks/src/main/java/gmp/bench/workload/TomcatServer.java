package gmp.bench.workload;

import static java.nio.charset.StandardCharsets.US_ASCII;

import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.CountDownLatch;
import org.apache.catalina.Context;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.startup.Tomcat;

/**
 * Embedded Tomcat with a pool of workers, or with its own switch for virtual threads. {@code /}
 * answers at once; {@code /wait} first sleeps 20 ms and {@code /slow} 200, as if for a database.
 */
public final class TomcatServer implements Program {
  @Override
  public void run(Plan plan) throws LifecycleException, InterruptedException {
    Connector connector = new Connector();
    connector.setPort(Integer.getInteger("server.port", 0));
    set(connector, "address", "127.0.0.1");
    set(connector, "acceptCount", 4096);
    set(connector, "maxKeepAliveRequests", -1);
    set(connector, "maxThreads", plan.size());
    set(connector, "useVirtualThreads", Threads.VIRTUAL);

    Tomcat tomcat = new Tomcat();
    tomcat.setBaseDir("tomcat");
    tomcat.setConnector(connector);
    Context context = tomcat.addContext("", null);
    Tomcat.addServlet(context, "hello", new HelloServlet(0)).addMapping("/");
    Tomcat.addServlet(context, "wait", new HelloServlet(20)).addMapping("/wait");
    Tomcat.addServlet(context, "slow", new HelloServlet(200)).addMapping("/slow");
    tomcat.start();
    report("port", connector.getLocalPort());
    new CountDownLatch(1).await();
  }

  private void set(Connector connector, String name, Object value) {
    check(connector.setProperty(name, value.toString()), "Tomcat has no setting " + name);
  }

  private static final class HelloServlet extends HttpServlet {
    private static final long serialVersionUID = 1;
    private static final byte[] BODY = Http.BODY.getBytes(US_ASCII);

    private final int waitMillis;

    HelloServlet(int waitMillis) {
      this.waitMillis = waitMillis;
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
        throws IOException, ServletException {
      if (waitMillis > 0) {
        try {
          Thread.sleep(waitMillis);
        } catch (InterruptedException e) {
          throw new ServletException(e);
        }
      }
      response.setContentType("text/plain");
      response.setContentLength(BODY.length);
      response.getOutputStream().write(BODY);
    }
  }
}
