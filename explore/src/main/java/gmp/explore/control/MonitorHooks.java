package gmp.explore.control;

import java.util.Objects;
import java.util.concurrent.TimeUnit;

/** What rewritten code calls in place of the JVM's monitors. */
public final class MonitorHooks {
  private MonitorHooks() {}

  /** Enters a monitor in the program. */
  public static void enter(Object object) {
    G g = G.unsealed();
    if (g != null) {
      g.schedule.step(g, Monitors.ENTER, object, true);
    }
    enterQuietly(object);
  }

  /** Enters a monitor in one of the JDK's classes for threads. */
  public static void enterInJdk(Object object, int site) {
    StepHooks.inJdk(object, site);
    enterQuietly(object);
  }

  /** Enters a monitor without a step. */
  public static void enterQuietly(Object object) {
    Objects.requireNonNull(object);
    G g = G.self();
    if (g == null) {
      OutsideMonitors.enter(object);
    } else {
      g.schedule.monitors.enter(g, object);
    }
  }

  public static void exit(Object object) {
    G g = G.self();
    if (g == null) {
      OutsideMonitors.exit(object);
    } else {
      g.schedule.monitors.exit(g, object);
    }
  }

  public static boolean holdsLock(Object object) {
    G g = G.self();
    return Thread.holdsLock(object)
        || (g == null ? OutsideMonitors.holds(object) : g.schedule.monitors.holds(g, object));
  }

  public static void await(Object object) throws InterruptedException {
    await(object, 0, 0);
  }

  public static void await(Object object, long millis) throws InterruptedException {
    await(object, millis, 0);
  }

  public static void await(Object object, long millis, int nanos) throws InterruptedException {
    Objects.requireNonNull(object);
    if (millis < 0 || nanos < 0 || nanos > 999_999) {
      throw new IllegalArgumentException("timeout value is out of range");
    }
    long timeout = TimeUnit.MILLISECONDS.toNanos(nanos > 0 ? Math.max(millis, millis + 1) : millis);
    G g = G.self();
    if (g == null) {
      OutsideMonitors.await(object, timeout);
    } else {
      long deadline = timeout == 0 ? Clock.NEVER : g.schedule.clock.after(timeout);
      g.schedule.monitors.await(g, object, deadline);
    }
  }

  public static void notifyOne(Object object) {
    notify(object, false);
  }

  public static void notifyEvery(Object object) {
    notify(object, true);
  }

  /** A thread that is no G wakes its waiters as it leaves the monitor. */
  private static void notify(Object object, boolean all) {
    Objects.requireNonNull(object);
    G g = G.self();
    if (g != null) {
      g.schedule.monitors.notify(g, object, all);
    }
  }
}
