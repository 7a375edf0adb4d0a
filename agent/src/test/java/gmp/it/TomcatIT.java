package gmp.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.zaxxer.hikari.HikariDataSource;
import gmp.it.programs.TomcatShop;
import gmp.testing.Fork;
import gmp.testing.Jdk;
import gmp.testing.Outcome;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(value = OS.LINUX, disabledReason = "counts OS threads in /proc")
class TomcatIT {
  @Test
  void fourHundredWorkersKeepEveryRowOnFewOsThreads(@TempDir Path folder) {
    Outcome outcome =
        Fork.withAgent("procs=2")
            .jvm("-XX:ActiveProcessorCount=2") // The JVM's own threads grow with the CPUs.
            .classPathOf(
                org.apache.catalina.startup.Tomcat.class,
                jakarta.annotation.Resource.class,
                HikariDataSource.class,
                org.slf4j.Logger.class,
                org.h2.Driver.class)
            .main(TomcatShop.class, folder.toString())
            .run()
            .assertSuccess();
    assertEquals(2000, outcome.number("rows"));
    assertFalse(outcome.err().contains("SEVERE"), outcome::toString);
    assertTrue(outcome.stats().get("goroutinesCreated") > 600, outcome::toString);
    // Before JDK 24 a G that waits inside a monitor keeps its OS thread.
    if (Jdk.forTests().feature() >= 24) {
      assertTrue(outcome.number("osThreads") < 80, outcome::toString);
    }
  }
}
