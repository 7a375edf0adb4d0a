package gmp.runtime;

/**
 * A real scheduler with no threads of its own, so that a {@link Race} can play each M's part. It is
 * its own platform: a thread that it starts or wakes is only noted.
 */
final class Stage implements Platform {
  /** Ends the part of an M that has gone to sleep. */
  static final class Asleep extends Error {
    private static final long serialVersionUID = 1;

    Asleep() {
      super(null, null, false, false);
    }
  }

  static final class Extra implements OsThread {
    volatile boolean woken;
    long sleepsFor;

    @Override
    public void launch() {}

    /** A thief's brief back-off returns at once. */
    @Override
    public void parkFor(long nanos) {
      if (nanos >= Rig.MS) {
        sleepsFor = nanos;
        throw new Asleep();
      }
    }

    @Override
    public void wake() {
      woken = true;
    }

    @Override
    public long id() {
      return 0;
    }

    @Override
    public boolean isBlocked() {
      return false;
    }
  }

  /** A fiber with no code. Suspending it does nothing, and the race plays the M's part. */
  static final class Prop extends Fiber {
    @Override
    public Thread thread() {
      throw new UnsupportedOperationException();
    }

    @Override
    public boolean isInterrupted() {
      return false;
    }

    @Override
    protected boolean resume(M m) {
      throw new UnsupportedOperationException();
    }

    @Override
    protected boolean suspend() {
      return true;
    }
  }

  final Scheduler scheduler;

  /** The M of the one side that asks for its own; null if that side is an outside thread. */
  M caller;

  Stage(int procs) {
    scheduler = new Scheduler(new Config(procs, Rig.HOUR, true, 10), this);
    scheduler.start();
  }

  /** Whether the scheduler has asked for a new M. */
  boolean startedM() {
    return scheduler.dispatcher.hasOrderedMs();
  }

  /** An M that holds the next idle P. */
  M holding() {
    M m = scheduler.ms.adopt(new Extra());
    scheduler.dispatcher.tryAcquireP(m);
    return m;
  }

  /** An M that has lent its P to {@code fiber}. */
  M running(Fiber fiber) {
    return scheduler.spawner().adopt(fiber, new Extra(), false);
  }

  /** The M's half of a park, after the fiber has left it. */
  void park(M m, WaitReason reason) {
    m.inScheduler = true;
    m.request = SwitchReason.PARK;
    m.requested = true;
    m.requestedWait = reason;
    m.requestedDeadline = Scheduler.NEVER;
    scheduler.switcher.leave(m, m.currentG(), false, false);
  }

  /** Sysmon's part in taking a lent P. */
  void retake(P p, M m) {
    var unused = scheduler.retaker.retake(p, m, 1L, true);
  }

  /** Has the M look for work; null means that it went to sleep. */
  G find(M m) {
    try {
      return scheduler.finder.find(m);
    } catch (Asleep asleep) {
      return null;
    }
  }

  /** The Gs in all the queues. */
  int queued() {
    int count = scheduler.global.size();
    for (P p : scheduler.ps.all()) {
      count += p.stealView.size() + (p.stealView.hasNext() ? 1 : 0);
    }
    return count;
  }

  @Override
  public int usableCpus() {
    return 1;
  }

  @Override
  public long nanoTime() {
    return 0;
  }

  @Override
  public OsThread newThread(String name, M m, Runnable body) {

    return new Extra();
  }

  @Override
  public M currentM() {
    return caller;
  }

  @Override
  public void reserveStack() {}

  @Override
  public void enter() {}

  @Override
  public void leave() {}

  @Override
  public void yieldCpu() {}

  /** The clock stands still. */
  @Override
  public void spin(long nanos) {}

  @Override
  public void armChecks(long threads) {}

  @Override
  public void warn(String message) {}

  @Override
  public void halt(String report) {
    throw new AssertionError(Race.FAULT + report);
  }
}
