package gmp.it.programs;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.zaxxer.hikari.HikariDataSource;
import gmp.testing.Load;
import gmp.testing.Probe;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;
import org.apache.catalina.Context;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.startup.Tomcat;

/** Embedded Tomcat with 400 workers over HikariCP and H2, serving 200 clients of its own. */
public final class TomcatShop {
  private static final int CLIENTS = 200;
  private static final int ORDERS_EACH = 10;

  private TomcatShop() {}

  private static final class OrderServlet extends HttpServlet {
    private final DataSource database;
    private final CountDownLatch allClientsInside = new CountDownLatch(CLIENTS);
    private final AtomicInteger mostOsThreads = new AtomicInteger();

    OrderServlet(DataSource database) {
      this.database = database;
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      int order = Integer.parseInt(request.getRequestURI().substring(1));
      try {
        allClientsInside.countDown();
        allClientsInside.await();
        try (Connection connection = database.getConnection();
            PreparedStatement insert =
                connection.prepareStatement("insert into orders values (?)")) {
          insert.setInt(1, order);
          insert.executeUpdate();
          mostOsThreads.accumulateAndGet(Probe.osThreads(), Math::max);
        }
      } catch (SQLException | InterruptedException e) {
        throw new IOException(e);
      }
      response.getWriter().print(Load.answer(request.getRequestURI()));
    }
  }

  /** The argument is a folder for Tomcat's files. */
  public static void main(String[] args) throws Exception {
    try (HikariDataSource database = new HikariDataSource()) {
      database.setJdbcUrl("jdbc:h2:mem:shop");
      try (Connection connection = database.getConnection();
          Statement sql = connection.createStatement()) {
        sql.execute("create table orders (id int primary key)");
        OrderServlet servlet = new OrderServlet(database);
        serve(args[0], servlet);
        System.out.println("osThreads=" + servlet.mostOsThreads);
        try (ResultSet count = sql.executeQuery("select count(*) from orders")) {
          assertTrue(count.next());
          System.out.println("rows=" + count.getInt(1));
        }
      }
    }
  }

  private static void serve(String folder, HttpServlet servlet) throws Exception {
    Tomcat tomcat = new Tomcat();
    tomcat.setBaseDir(folder);
    tomcat.setPort(0);
    Connector connector = tomcat.getConnector();
    connector.setProperty("address", InetAddress.getLoopbackAddress().getHostAddress());
    connector.setProperty("maxThreads", "400");
    connector.setProperty("minSpareThreads", "400");
    connector.setProperty("acceptCount", "400");
    Context context = tomcat.addContext("", null);
    Tomcat.addServlet(context, "orders", servlet).addMapping("/*");
    tomcat.start();
    try {
      Load.run(connector.getLocalPort(), CLIENTS, ORDERS_EACH);
    } finally {
      tomcat.stop();
      tomcat.destroy();
    }
  }
}
