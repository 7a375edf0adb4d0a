package gmp.agent.diagnostics.deadlock;

import gmp.agent.diagnostics.dump.GoroutineDump;
import gmp.agent.engine.Installed;
import gmp.runtime.Fiber;
import gmp.runtime.G;
import gmp.runtime.GState;
import gmp.runtime.OsThread;
import gmp.runtime.Scheduler;
import gmp.runtime.SchedulerQueries;
import gmp.runtime.WaitReason;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;

/**
 * Go's checkdead. Go knows at the moment that its last M stops. Here the JVM can wake a G too, from
 * threads that gmp does not run, so a thread of its own takes samples and must get the same answer
 * many times running. Whatever it cannot account for counts as able to wake a G.
 */
public final class DeadlockDetector implements Runnable {
  private static final long PERIOD = 50_000_000;

  /** Samples in a row when the scheduler itself knows every wait. */
  private static final int SAMPLES = 6;

  /** And when a wake-up may be on its way through the JVM, on a thread that is short of CPU. */
  private static final int SAMPLES_WITH_JVM_WAITS = 40;

  private static final int ALIVE = Integer.MAX_VALUE;

  private final Scheduler scheduler;
  private final OsThread thread;

  private DeadlockDetector() {
    this.scheduler = Installed.scheduler();
    this.thread = Installed.platform().newThread("gmp-checkdead", null, this);
  }

  /** Watches until the JVM ends. */
  public static void start() {
    new DeadlockDetector().thread.launch();
  }

  @Override
  public void run() {
    long lastActivity = -1;
    int streak = 0;
    while (true) {
      rest();
      long activity = SchedulerQueries.activity(scheduler);
      int needed =
          activity == lastActivity && SchedulerQueries.isDormant(scheduler) ? sample() : ALIVE;
      lastActivity = activity;
      streak = needed == ALIVE ? 0 : streak + 1;
      if (streak >= needed && SchedulerQueries.activity(scheduler) == activity) {
        Installed.platform()
            .halt("fatal error: all goroutines are asleep - deadlock!\n\n" + GoroutineDump.take());
      }
    }
  }

  private void rest() {
    long until = scheduler.deadlineAfter(PERIOD);
    for (long left = PERIOD; left > 0; left = until - scheduler.now()) {
      thread.parkFor(left);
    }
  }

  /** How many samples like this one prove a deadlock, or {@link #ALIVE}. */
  private int sample() {
    try {
      return inspect();
    } catch (OutOfMemoryError | SecurityException cannotTell) {
      return ALIVE;
    }
  }

  private int inspect() {
    Set<Thread> gs = Collections.newSetFromMap(new IdentityHashMap<>());
    boolean jvmWaits = false;
    boolean holdsJvm = false;
    for (Fiber fiber : scheduler.fibers()) {
      G g = fiber.g();
      if (g == null || !isAsleep(g, fiber)) {
        return ALIVE;
      }
      WaitReason reason = g.waitReason();
      jvmWaits |= reason == null || reason == WaitReason.MONITOR;
      holdsJvm |= !fiber.thread().isDaemon();
      gs.add(fiber.thread());
    }
    // With only daemons left the JVM is on its way out, however long that takes.
    if (!holdsJvm || OtherThreads.canWake(gs)) {
      return ALIVE;
    }
    return jvmWaits ? SAMPLES_WITH_JVM_WAITS : SAMPLES;
  }

  /** Whether the G waits, with no time-out, for something that only another thread can do. */
  private static boolean isAsleep(G g, Fiber fiber) {
    WaitReason reason = g.waitReason();
    if (reason != null && reason != WaitReason.MONITOR) {
      return reason != WaitReason.IO && !g.isTimed();
    }
    // At a monitor, in a system call or adrift: the JVM knows what it is doing.
    Thread.State state = fiber.thread().getState();
    return g.state() != GState.RUNNABLE
        && (state == Thread.State.WAITING || state == Thread.State.BLOCKED);
  }
}
