package gmp.agent.engine.continuations;

import gmp.agent.engine.Headcount;
import gmp.agent.engine.Installed;
import gmp.runtime.Scheduler;
import org.jspecify.annotations.Nullable;

/** Keeps the JVM alive, with one OS thread, for as long as a converted non-daemon thread lives. */
public final class KeepAlive implements Runnable {
  private static final Headcount NON_DAEMONS = new Headcount();

  /** Read after a change to the count, and cleared before the count is read: one sees the other. */
  private static volatile boolean mainRunning;

  /** Written under this class's lock. It too is cleared before the count is read. */
  private static volatile @Nullable KeepAlive active;

  private final Carrier thread;

  private KeepAlive(@Nullable Carrier existing) {
    thread = existing != null ? existing : Carrier.keeper("gmp-keep-alive", this);
  }

  /** The converted threads that are alive and are no daemons, main apart. */
  public static int nonDaemons() {
    return (int) NON_DAEMONS.live();
  }

  static void threadStarting(Thread converted) {
    if (converted.isDaemon()) {
      return;
    }
    var unused = NON_DAEMONS.start();
    // Other live threads prove nothing, since their starter may still be launching the keeper.
    if (!mainRunning && active == null) {
      boolean held = false;
      try {
        reconcile();
        held = true;
      } finally {
        if (!held) {
          NON_DAEMONS.end();
        }
      }
    }
  }

  static void threadEnded(Thread converted) {
    if (!converted.isDaemon()) {
      NON_DAEMONS.end();
      if (!mainRunning && NON_DAEMONS.live() == 0) {
        reconcile();
      }
    }
  }

  /** While G 1 runs, the launcher's thread keeps the JVM alive, and no other is needed. */
  static void mainStarting() {
    mainRunning = true;
    reconcile();
  }

  /**
   * A non-daemon thread that exists already, since the OS might refuse one now, for {@link
   * #mainEnded}.
   */
  static KeepAlive on(Carrier existing) {
    return new KeepAlive(existing);
  }

  /** Takes over from the launcher's thread. The caller then {@link #run runs} this. */
  void mainEnded() {
    synchronized (KeepAlive.class) {
      mainRunning = false;
      active = NON_DAEMONS.live() > 0 ? this : null;
    }
  }

  private static void reconcile() {

    Installed.platform().reserveStack();
    Installed.platform().enter();
    try {
      reconcileLocked();
    } finally {
      Installed.platform().leave();
    }
  }

  private static synchronized void reconcileLocked() {
    KeepAlive present = active;
    active = null;
    if (NON_DAEMONS.live() > 0 && !mainRunning) {
      active = present != null ? present : launch();
    } else if (present != null) {
      present.thread.wake();
    }
  }

  private static KeepAlive launch() {
    KeepAlive fresh = new KeepAlive(null);
    fresh.thread.launch();
    return fresh;
  }

  private static synchronized boolean isActive(KeepAlive candidate) {
    return active == candidate;
  }

  @Override
  public void run() {
    while (isActive(this)) {
      thread.parkFor(Scheduler.NEVER);
    }
  }
}
