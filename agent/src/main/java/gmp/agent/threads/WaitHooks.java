package gmp.agent.threads;

import gmp.agent.Engine;
import gmp.agent.hooks.Parks;
import gmp.agent.jdk.OsParking;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.SwitchReason;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Hooks where a thread parks, sleeps or yields. */
public final class WaitHooks {
  private static final int NANOS_PER_MILLI = 1_000_000;

  private WaitHooks() {}

  /** Whether the caller is a G. */
  public static boolean onG() {
    return Tenant.running() != null;
  }

  /** Instead of {@code Unsafe.park}. */
  @Hidden
  public static void park(Object unsafe, boolean absolute, long time) {
    Tenant tenant = Tenant.running();
    if (tenant == null) {
      OsParking.park(absolute, time);
    } else {
      Parks.park(Tenant.scheduler(), tenant, absolute, time);
    }
  }

  /** Instead of {@code Unsafe.unpark}. */
  @Hidden
  public static void unpark(Object unsafe, @Nullable Object thread) {
    Tenant tenant = thread instanceof Thread target ? Tenants.of(target) : null;
    if (tenant != null && Engine.installedOrNull() != null) {
      Tenant.scheduler().courtesies().unpark(tenant);
    } else {
      OsParking.unpark(thread);
    }
  }

  /**
   * The body of {@code Thread.yield}. Where that replaces a native method, a thread that is no G
   * has no way left to yield to the OS, and takes the call as the hint that it is.
   */
  @Hidden
  public static void giveWay() {
    Tenant tenant = Tenant.running();
    if (tenant != null) {
      Tenant.scheduler().waits().giveWay(tenant, SwitchReason.YIELD);
    } else {
      Thread.onSpinWait();
    }
  }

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
    Tenant tenant = Objects.requireNonNull(Tenant.running());
    Parks.sleep(Tenant.scheduler(), tenant, nanos);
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
