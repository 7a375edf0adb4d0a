package gmp.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** What a forked program can find out about how it is being run. */
public final class Probe {
  /** Set by {@link Fork#agent}, so that an agent that silently does nothing fails the tests. */
  static final String AGENT_EXPECTED = "gmp.test.agentExpected";

  private static final @Nullable Method GOROUTINE_ID = findGoroutineId();

  private Probe() {}

  public static boolean agentExpected() {
    return Boolean.getBoolean(AGENT_EXPECTED);
  }

  /** The id of the caller's G: 1 for main, 0 for a thread that is no G or with no agent. */
  public static long goroutineId() {
    try {
      return GOROUTINE_ID == null ? 0 : (Long) GOROUTINE_ID.invoke(null);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("GmpBridge.goroutineId", e);
    }
  }

  /** Fails unless the caller is a G. In a JVM forked with no agent, fails if it is one. */
  public static void assertGoroutine() {
    long id = goroutineId();
    if ((id != 0) != agentExpected()) {
      throw new AssertionError(Thread.currentThread() + " has goroutine id " + id);
    }
  }

  /** The kernel's count of this process's threads. Linux only. */
  public static int osThreads() {
    try {
      return Files.readAllLines(Path.of("/proc/self/status")).stream()
          .filter(line -> line.startsWith("Threads:"))
          .mapToInt(line -> Integer.parseInt(line.replaceAll("\\D", "")))
          .findFirst()
          .orElseThrow();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static @Nullable Method findGoroutineId() {
    try {
      return Class.forName("java.lang.GmpBridge").getMethod("goroutineId");
    } catch (ReflectiveOperationException noAgent) {
      return null;
    }
  }
}
