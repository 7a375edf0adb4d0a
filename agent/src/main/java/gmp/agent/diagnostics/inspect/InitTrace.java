package gmp.agent.diagnostics.inspect;

import gmp.agent.base.Log;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Go's inittrace, with a class for a package. Go's initializers never nest, so a line here leaves
 * out the initializers that this one set off, and the lines add up as they do there.
 */
public final class InitTrace {
  private static final long MICROSECOND = 1000;
  private static final long WHOLE_MILLIS_FROM = 10_000;
  private static final ThreadLocal<Deque<Running>> RUNNING = new ThreadLocal<>();

  // Both are set before any class is rewritten to call this one.
  private static long origin;
  private static @Nullable LongSupplier allocatedBytes;

  private InitTrace() {}

  /**
   * Prints gmp's own steps.
   *
   * @param times when each step began, and when the last ended
   * @param allocated gives the bytes that the calling thread has allocated, if this JVM can
   */
  public static void start(String[] steps, long[] times, @Nullable LongSupplier allocated) {
    origin = times[0];
    allocatedBytes = allocated;
    for (int i = 0; i < steps.length; i++) {
      print(steps[i], times[i], times[i + 1] - times[i], -1);
    }
  }

  /** A class initializer begins. */
  public static void enter(String className) {
    Deque<Running> stack = RUNNING.get();
    if (stack == null) {
      stack = new ArrayDeque<>();
      RUNNING.set(stack);
    }
    Running running = new Running(className);
    stack.push(running);
    running.bytesBefore = allocated();
    running.began = System.nanoTime();
  }

  /** A class initializer returns. Any that it set off and that threw count as part of it. */
  public static void exit(String className) {
    long now = System.nanoTime();
    long bytes = allocated();
    Deque<Running> stack = RUNNING.get();
    Running running = stack == null ? null : stack.poll();
    while (stack != null && running != null && !running.className.equals(className)) {
      running = stack.poll();
    }
    if (stack == null || running == null) {
      return;
    }
    print(
        className,
        running.began,
        now - running.began - running.nestedNanos,
        bytes < 0 ? -1 : bytes - running.bytesBefore - running.nestedBytes);
    Running outer = stack.peek();
    if (outer != null) {
      outer.nestedBytes += allocated() - running.bytesBefore;
      outer.nestedNanos += System.nanoTime() - running.began;
    }
  }

  /** Go's fmtNSAsMS: whole milliseconds from ten, and two significant digits below. */
  static String millis(long nanos) {
    long micros = nanos / MICROSECOND;
    if (micros >= WHOLE_MILLIS_FROM || micros == 0) {
      return Long.toString(micros / 1000);
    }
    int decimals = micros >= 1000 ? 1 : micros >= 100 ? 2 : 3;
    return micros / 1000 + "." + Long.toString(1000 + micros % 1000).substring(1, 1 + decimals);
  }

  private static long allocated() {
    return allocatedBytes == null ? -1 : allocatedBytes.getAsLong();
  }

  private static void print(String name, long began, long nanos, long bytes) {
    StringBuilder line = new StringBuilder("init ").append(Words.plain(name));
    line.append(" @").append(millis(began - origin)).append(" ms, ");
    line.append(millis(nanos)).append(" ms clock");
    Log.write(line.append(bytes < 0 ? "\n" : ", " + bytes + " bytes\n").toString());
  }

  private static final class Running {
    final String className;
    long began;
    long bytesBefore;
    long nestedNanos;
    long nestedBytes;

    Running(String className) {
      this.className = className;
    }
  }
}
