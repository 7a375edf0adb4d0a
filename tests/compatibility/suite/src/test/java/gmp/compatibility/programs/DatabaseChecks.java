package gmp.compatibility.programs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.zaxxer.hikari.HikariDataSource;
import gmp.testing.Check;
import gmp.testing.Task;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import javax.sql.DataSource;

/** Transfers between accounts through a HikariCP pool that is smaller than its crowd of users. */
public final class DatabaseChecks {
  private static final int ACCOUNTS = 8;
  private static final int USERS = 40;
  private static final int TRANSFERS_EACH = 25;

  private DatabaseChecks() {}

  @Check(seconds = 60)
  static void h2() throws Exception {
    transfer("jdbc:h2:./bank;LOCK_TIMEOUT=60000");
  }

  @Check(seconds = 60)
  static void sqlite() throws Exception {
    transfer("jdbc:sqlite:bank.db?journal_mode=WAL&synchronous=OFF&busy_timeout=60000");
  }

  private static void transfer(String url) throws Exception {
    try (HikariDataSource pool = new HikariDataSource()) {
      pool.setJdbcUrl(url);
      pool.setMaximumPoolSize(4);
      pool.setAutoCommit(false);
      commit(pool, "create table account (id int primary key, balance int)");
      commit(pool, "create table journal (entry int primary key)");
      for (int id = 0; id < ACCOUNTS; id++) {
        commit(pool, "insert into account values (" + id + ", 0)");
      }
      Task.joinAll(
          Task.startMany(
              USERS,
              user -> {
                for (int i = 0; i < TRANSFERS_EACH; i++) {
                  commit(
                      pool,
                      "update account set balance = balance - 1 where id = 0",
                      "update account set balance = balance + 1 where id = "
                          + (1 + user % (ACCOUNTS - 1)),
                      "insert into journal values (" + (user * TRANSFERS_EACH + i) + ")");
                }
              }));
      assertEquals(USERS * TRANSFERS_EACH, ask(pool, "select count(*) from journal"));
      assertEquals(USERS * TRANSFERS_EACH, ask(pool, "select -balance from account where id = 0"));
      assertEquals(0, ask(pool, "select sum(balance) from account"));
      assertEquals(0, pool.getHikariPoolMXBean().getActiveConnections());
    }
  }

  private static void commit(DataSource pool, String... updates) throws SQLException {
    try (Connection connection = pool.getConnection();
        Statement statement = connection.createStatement()) {
      for (String update : updates) {
        statement.executeUpdate(update);
      }
      connection.commit();
    }
  }

  private static int ask(DataSource pool, String query) throws SQLException {
    try (Connection connection = pool.getConnection();
        Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(query)) {
      assertTrue(result.next());
      return result.getInt(1);
    }
  }
}
