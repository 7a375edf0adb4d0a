package gmp.runtime;

import org.jspecify.annotations.Nullable;

/**
 * Keeps the number of Ps equal to the CPUs that the process may use: Go's sysmonUpdateGOMAXPROCS.
 * Sysmon looks once a second, and only in rounds that it makes anyway, so an idle process pays
 * nothing. A change is made by a thread of its own, since a stop needs sysmon's help.
 */
public final class ProcsUpdater implements Runnable {
  private static final long PERIOD = 1_000_000_000;

  private final Platform platform;
  private final Processors ps;
  private final World world;

  private volatile boolean following;

  /** Started at the first change. Writer: sysmon. */
  private volatile @Nullable OsThread thread;

  /** The count that the thread is to apply, else zero. */
  private volatile int pending;

  /** Sysmon's. */
  private long nextLook = PERIOD;

  ProcsUpdater(Platform platform, Processors ps, World world) {
    this.platform = platform;
    this.ps = ps;
    this.world = world;
  }

  /** Starts to follow {@link Platform#usableCpus}. */
  public void follow() {
    following = true;
  }

  /** Sets the number of Ps for good, and returns the old number. */
  public int fix(int procs) {
    Config.checkProcs(procs);
    following = false;
    return world.resizeTo(procs);
  }

  /** For sysmon: when it would next look. */
  long nextLook() {
    return following ? nextLook : Scheduler.NEVER;
  }

  /** Called in each of sysmon's rounds. */
  void look(long now) {
    if (now < nextLook || !following || pending != 0) {
      return;
    }
    nextLook = now + PERIOD;
    try {
      int cpus = platform.usableCpus();
      ps.cpus = cpus;
      if (cpus != ps.count()) {
        pending = cpus;
        rouseUpdater();
      }
    } catch (OutOfMemoryError noThreadOrHeap) {
      pending = 0;
    }
  }

  private void rouseUpdater() {
    OsThread updater = thread;
    if (updater == null) {
      updater = platform.newThread("gmp-procs", null, this);
      updater.launch();
      thread = updater;
    }
    updater.wake();
  }

  /** The updating thread's body. */
  @Override
  public void run() {
    Runnable resize =
        new Runnable() {
          @Override
          public void run() {
            // Read under the stop, so that a call of fix() has the last word.
            if (following) {
              world.resizeTo(pending);
            }
          }
        };
    while (true) {
      OsThread self = thread;
      if (self == null) {
        platform.yieldCpu();
      } else if (pending == 0) {
        self.parkFor(Scheduler.NEVER);
      } else {
        world.whileStopped(resize);
        pending = 0;
      }
    }
  }
}
