package gmp;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * One wait of a thread that is no G. It uses a monitor, so as to leave {@code LockSupport}'s permit
 * alone, except on virtual threads before JDK 24, where that would hold on to a carrier.
 */
final class ThreadParker {
  private static final boolean MONITORS_PIN = Runtime.version().feature() < 24;

  private final Thread thread = Thread.currentThread();

  /** Guarded by this object's monitor. */
  private boolean woken;

  /** Returns for a wake, an interrupt or the time-out, or without cause. */
  void park(long nanos) {
    if (!wouldPin()) {
      awaitMonitor(nanos);
    } else if (nanos == Wait.FOREVER) {
      LockSupport.park(this);
    } else {
      LockSupport.parkNanos(this, nanos);
    }
  }

  void wake() {
    if (wouldPin()) {
      LockSupport.unpark(thread);
    } else {
      notifyMonitor();
    }
  }

  @SuppressWarnings("WaitNotInLoop") // The caller loops.
  private synchronized void awaitMonitor(long nanos) {
    try {
      if (woken) {
        return;
      }
      if (nanos == Wait.FOREVER) {
        wait();
      } else {
        TimeUnit.NANOSECONDS.timedWait(this, nanos);
      }
    } catch (InterruptedException e) {
      thread.interrupt();
    }
  }

  private synchronized void notifyMonitor() {
    woken = true;
    notifyAll();
  }

  private boolean wouldPin() {
    return MONITORS_PIN && thread.getClass().getName().equals("java.lang.VirtualThread");
  }
}
