package gmp.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.opentest4j.TestAbortedException;

class ForkTest {
  static final class Sleeper {
    public static void main(String[] args) throws InterruptedException {
      Thread.sleep(Long.MAX_VALUE);
    }
  }

  static final class Suite {
    private Suite() {}

    @Check
    static void fails() {
      throw new IllegalStateException("two\nlines");
    }

    @Check
    static void passes() {
      assertEquals(0, Probe.goroutineId());
    }

    @Check(since = 999)
    static void skipped() {}
  }

  @Test
  void aHungChildIsDumpedAndKilled() {
    try (Child child = Fork.java().main(Sleeper.class).timeout(Duration.ofSeconds(3)).start()) {
      AssertionError hung = assertThrows(AssertionError.class, child::await);
      assertTrue(hung.getMessage().contains("Sleeper.main"), hung.getMessage());
      assertFalse(ProcessHandle.of(child.pid()).isPresent());
    }
  }

  @Test
  void eachCheckBecomesATest() throws Throwable {
    List<DynamicTest> tests = Fork.java().checks(Suite.class).toList();
    assertEquals(4, tests.size());
    AssertionError failure = assertThrows(AssertionError.class, tests.get(0).getExecutable());
    assertTrue(failure.getMessage().contains("two\nlines"), failure.getMessage());
    tests.get(1).getExecutable().execute();
    assertThrows(TestAbortedException.class, tests.get(2).getExecutable());
    tests.get(3).getExecutable().execute();
  }
}
