package gmp.agent.engine;

import gmp.runtime.OsThread;
import gmp.runtime.Platform;
import gmp.runtime.Scheduler;
import org.jspecify.annotations.Nullable;

/**
 * Enables the checks, on a thread of its own. That waits for every loop without a safepoint poll,
 * and sysmon must meanwhile be free to take such a loop's P.
 */
final class CheckEnabler implements Runnable {
  /** Made in advance, as a literal would be only at its first use, in a heap that may be full. */
  private static final String NAME = String.valueOf("gmp-checks");

  private final Platform platform;

  /** Both belong to sysmon, which publishes the second by launching it. */
  private boolean begun;

  private @Nullable OsThread thread;

  private volatile boolean done;

  CheckEnabler(Platform platform) {
    this.platform = platform;
    // Initializes that class now, since the JIT cannot fold it before.
    done = Dormancy.isOver();
  }

  /** For sysmon: begins the work if need be, and says whether it is done. */
  boolean request() {
    if (!begun) {
      begun = true;
      try {
        OsThread made = platform.newThread(NAME, null, this);
        thread = made;
        made.launch();
      } catch (OutOfMemoryError noThread) {
        enable();
      }
    }
    return done;
  }

  @Override
  public void run() {
    enable();
    // The JVM's counts of threads are corrected for gmp's own as if none ever ended.
    for (OsThread self = thread; self != null; ) {
      self.parkFor(Scheduler.NEVER);
    }
  }

  private void enable() {
    Dormancy.end();
    done = true;
  }
}
