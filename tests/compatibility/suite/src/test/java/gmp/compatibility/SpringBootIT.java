package gmp.compatibility;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import gmp.testing.Child;
import gmp.testing.Fork;
import gmp.testing.Jdk;
import gmp.testing.Load;
import gmp.testing.Outcome;
import java.time.Duration;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A fat jar, whose classes come out of nested jars, run as in production and stopped by signal. */
@EnabledOnOs(
    value = {OS.LINUX, OS.MAC},
    disabledReason = "sends SIGTERM")
class SpringBootIT {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void servesSchedulesAndShutsDownGracefully(boolean virtualThreads) throws Exception {
    assumeTrue(!virtualThreads || Jdk.forTests().feature() >= 21, "virtual threads need JDK 21");
    Fork fork =
        Fork.withAgent("")
            .args("-jar", System.getProperty("spring-boot.jar"))
            .args("--spring.threads.virtual.enabled=" + virtualThreads)
            .timeout(Duration.ofMinutes(2));
    try (Child app = fork.start()) {
      int port = Integer.parseInt(app.awaitLine("port="));
      Load.run(port, 50, 10);
      app.awaitLine("ticked");
      app.terminate();
      Outcome outcome = app.await().assertStatus(128 + 15);
      assertTrue(outcome.out().contains("Graceful shutdown complete"), outcome::toString);
      assertEquals(500, outcome.number("served"));
      assertEquals(0, outcome.stats().get("classesSkipped"));
      assertTrue(outcome.stats().get("classesRewritten") > 500, outcome::toString);
    }
  }
}
