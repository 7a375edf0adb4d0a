package gmp.compatibility;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.compatibility.programs.DatabaseChecks;
import gmp.compatibility.programs.JettyChecks;
import gmp.compatibility.programs.LogbackChecks;
import gmp.compatibility.programs.OsgiChecks;
import gmp.compatibility.programs.TomcatChecks;
import gmp.testing.Checks;
import gmp.testing.Outcome;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.ObjectName;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Takes one dump after another while the products are at work. */
class NoFalseDeadlockIT {
  @TempDir Path folder;

  static Stream<String> suites() {
    return Stream.of(
        TomcatChecks.class.getName(),
        JettyChecks.class.getName(),
        DatabaseChecks.class.getName(),
        LogbackChecks.class.getName(),
        OsgiChecks.class.getName(),
        "gmp.compatibility.kotlin.CoroutineChecks");
  }

  @ParameterizedTest
  @MethodSource("suites")
  void noDumpReportsOne(String suite) {
    Outcome outcome = Suite.java(folder).agent("").main(Dumping.class, suite).run().assertSuccess();
    assertTrue(outcome.out().contains("dumped\n"), outcome::toString);
    assertFalse(outcome.out().contains("Deadlock of "), outcome::toString);
    assertFalse(outcome.out().contains("dump failed"), outcome::toString);
  }

  public static final class Dumping {
    private Dumping() {}

    public static void main(String[] args) throws Exception {
      dump();
      Thread dumper =
          new Thread(
              () -> {
                try {
                  while (true) {
                    Thread.sleep(20);
                    dump();
                  }
                } catch (JMException | InterruptedException | RuntimeException e) {
                  System.out.println("dump failed: " + e);
                }
              });
      dumper.setDaemon(true);
      dumper.start();
      Checks.main(args);
    }

    private static void dump() throws JMException {
      ObjectName bean = new ObjectName("gmp:type=Scheduler");
      Object dump = ManagementFactory.getPlatformMBeanServer().invoke(bean, "dump", null, null);
      System.out.println(dump.toString().startsWith("Deadlock") ? dump : "dumped");
    }
  }
}
