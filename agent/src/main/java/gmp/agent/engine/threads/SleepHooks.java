package gmp.agent.engine.threads;

import static gmp.agent.engine.parks.ParkHooks.onG;

import gmp.agent.jdk.internal.vm.annotation.Hidden;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Hooks where a thread sleeps. */
public final class SleepHooks {
  private static final int NANOS_PER_MILLI = 1_000_000;

  private SleepHooks() {}

  /** Whether the caller is a G with a valid time. The JDK's own code refuses any other time. */
  public static boolean sleepsMillis(long millis) {
    return millis >= 0 && onG();
  }

  /** As {@link #sleepsMillis}. */
  public static boolean sleepsNanos(long millis, int nanos) {
    return nanos >= 0 && nanos < NANOS_PER_MILLI && sleepsMillis(millis);
  }

  /** As {@link #sleepsMillis}. */
  public static boolean sleepsDuration(@Nullable Duration duration) {
    return duration != null && !duration.isNegative() && onG();
  }

  /** The body of {@code Thread.sleep(long)}, on any thread. */
  @Hidden
  public static void sleepMillis(long millis) throws InterruptedException {
    if (millis < 0) {
      throw new IllegalArgumentException("timeout value is negative");
    } else if (onG()) {
      sleep(TimeUnit.MILLISECONDS.toNanos(millis));
    } else {
      sleepOutside(millis);
    }
  }

  /** The body of {@code Thread.sleep(long, int)} for a G. */
  @Hidden
  public static void sleepNanos(long millis, int nanos) throws InterruptedException {
    sleep(Math.min(TimeUnit.MILLISECONDS.toNanos(millis), Long.MAX_VALUE - nanos) + nanos);
  }

  /** The body of {@code Thread.sleep(Duration)} for a G. */
  @Hidden
  public static void sleepDuration(Duration duration) throws InterruptedException {
    sleep(TimeUnit.NANOSECONDS.convert(duration));
  }

  @Hidden
  private static void sleep(long nanos) throws InterruptedException {
    Objects.requireNonNull(OsThreadFiber.running()).sleep(nanos);
    throwIfInterrupted();
  }

  /** Like a sleep, and unlike a park, a wait on a monitor leaves the permit alone. */
  @Hidden
  private static void sleepOutside(long millis) throws InterruptedException {
    Object nobodyNotifies = new Object();
    long began = System.nanoTime();
    try {
      synchronized (nobodyNotifies) {
        for (long left = millis; left > 0; ) {
          nobodyNotifies.wait(left);
          left = millis - (System.nanoTime() - began) / NANOS_PER_MILLI;
        }
      }
    } catch (InterruptedException fromWait) {
      throw sleepInterrupted();
    }
    throwIfInterrupted();
  }

  @Hidden
  private static void throwIfInterrupted() throws InterruptedException {
    if (Thread.interrupted()) {
      throw sleepInterrupted();
    }
  }

  @Hidden
  private static InterruptedException sleepInterrupted() {
    return new InterruptedException("sleep interrupted");
  }
}
