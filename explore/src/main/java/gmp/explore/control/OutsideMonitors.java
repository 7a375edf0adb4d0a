package gmp.explore.control;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Monitors for the threads that are no Gs, such as the JDK's cleaners, since rewritten code no
 * longer enters the JVM's. They exclude each other, but not a G.
 */
final class OutsideMonitors {
  private static final List<Hold> HELD = new ArrayList<>();

  private static final class Hold {
    final Object object;
    final Thread owner = Thread.currentThread();
    int count;

    Hold(Object object) {
      this.object = object;
    }
  }

  private OutsideMonitors() {}

  static synchronized void enter(Object object) {
    acquire(object).count++;
  }

  static synchronized void exit(Object object) {
    Hold hold = owned(object);
    if (--hold.count == 0) {
      release(hold);
    }
  }

  static synchronized boolean holds(Object object) {
    Hold hold = find(object);
    return hold != null && hold.owner == Thread.currentThread();
  }

  /**
   * Returns once any monitor is released, which {@code Object.wait} allows as a spurious wakeup.
   */
  @SuppressWarnings("WaitNotInLoop")
  static synchronized void await(Object object, long nanos) throws InterruptedException {
    Hold hold = owned(object);
    release(hold);
    try {
      OutsideMonitors.class.wait(
          nanos == 0 ? 0 : Math.max(1, TimeUnit.NANOSECONDS.toMillis(nanos)));
    } finally {
      acquire(object).count = hold.count;
    }
  }

  private static Hold acquire(Object object) {
    boolean interrupted = false;
    Hold hold;
    while ((hold = find(object)) != null && hold.owner != Thread.currentThread()) {
      try {
        OutsideMonitors.class.wait();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (hold == null) {
      hold = new Hold(object);
      HELD.add(hold);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return hold;
  }

  private static void release(Hold hold) {
    HELD.remove(hold);
    OutsideMonitors.class.notifyAll();
  }

  private static Hold owned(Object object) {
    Hold hold = find(object);
    if (hold == null || hold.owner != Thread.currentThread()) {
      throw new IllegalMonitorStateException("current thread is not owner");
    }
    return hold;
  }

  private static @Nullable Hold find(Object object) {
    for (int i = HELD.size() - 1; i >= 0; i--) {
      if (HELD.get(i).object == object) {
        return HELD.get(i);
      }
    }
    return null;
  }
}
