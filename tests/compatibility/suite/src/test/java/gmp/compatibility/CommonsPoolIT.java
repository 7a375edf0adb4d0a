package gmp.compatibility;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.compatibility.programs.PublishedTests;
import gmp.testing.Child;
import gmp.testing.Fork;
import gmp.testing.Outcome;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Commons Pool's own tests of its pools, from its published test jar. They sleep for minutes, so
 * three JVMs share them and run at once.
 */
class CommonsPoolIT {
  private static final List<String> SMALLER_CLASSES =
      List.of(
          "PoolTest",
          "TestPoolUtils",
          "impl.TestAbandonedKeyedObjectPool",
          "impl.TestAbandonedObjectPool",
          "impl.TestBaseGenericObjectPool",
          "impl.TestDefaultPooledObject",
          "impl.TestDefaultPooledObjectInfo",
          "impl.TestEvictionTimer",
          "impl.TestGenericObjectPoolClassLoaders",
          "impl.TestGenericObjectPoolFactoryCreateFailure",
          "impl.TestLinkedBlockingDeque",
          "impl.TestSoftReferenceObjectPool",
          "impl.TestSynchronizedPooledObjectFactory",
          "pool407.KeyedPool407Test",
          "pool407.Pool407Test",
          "proxy.TestProxiedKeyedObjectPoolWithJdkProxy",
          "proxy.TestProxiedObjectPoolWithJdkProxy");

  @TempDir Path folder;

  @Test
  void passesItsOwnTests() {
    try (Child pool = start(List.of("impl.TestGenericObjectPool"));
        Child keyedPool = start(List.of("impl.TestGenericKeyedObjectPool"));
        Child rest = start(SMALLER_CLASSES)) {
      assertPasses(104, pool);
      assertPasses(87, keyedPool);
      assertPasses(127, rest);
    }
  }

  private Child start(List<String> classes) {
    String[] names =
        classes.stream().map("org.apache.commons.pool2."::concat).toArray(String[]::new);
    Fork fork = Suite.java(folder).agent("").main(PublishedTests.class, names);
    return fork.timeout(Duration.ofMinutes(7)).start();
  }

  /** The counts are those of a run with no agent. */
  private static void assertPasses(int tests, Child child) {
    Outcome outcome = child.await().assertSuccess();
    assertEquals(tests, outcome.number("passed"));
    assertTrue(outcome.stats().get("goroutinesCreated") > 20, outcome::toString);
  }
}
