package gmp.runtime;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * One scheduler: the operations that engines and the public API use, and the parts behind them.
 * Methods that take the calling fiber or M must be called by it; any thread may call the rest.
 */
public final class Scheduler {
  /** The deadline of a wait that has none. */
  public static final long NEVER = Long.MAX_VALUE;

  /** Made in advance, as a literal would be only at its first use. */
  private static final String UNREPORTABLE =
      String.valueOf("fatal error, and no memory to describe it");

  final Config config;
  @Stable final Platform platform;
  final GlobalRunQueue global = new GlobalRunQueue();
  final LongRunners longRunners;
  final GPool pool;
  final MPool ms = new MPool(this);
  @Stable final Latencies latencies = new Latencies(this);
  @Stable final Dispatcher dispatcher;
  final WorkFinder finder;
  @Stable final Switcher switcher;
  @Stable final Wakeups wakeups;
  @Stable private final Waits waits;
  private final Spawner spawner;
  @Stable private final Courtesies courtesies = new Courtesies(this);
  @Stable final Syscalls syscalls;
  @Stable final NetPoll netPoll;
  @Stable final Sysmon sysmon;
  private final World world;
  private final ProcsUpdater procsUpdater = new ProcsUpdater(this);
  private final AtomicLong[] counts = new AtomicLong[Counter.values().length];
  private final long origin;

  /** Read once for each event. Not volatile: it does no harm to hear of a change late. */
  @Nullable Observer observer;

  /** Both are replaced only while the world is stopped. */
  private volatile P[] ps;

  private StealOrder stealOrder;

  /** Go's schedinit. No thread starts until {@link #start}. */
  public Scheduler(Config config, Platform platform) {
    this.config = config;
    this.platform = platform;
    this.longRunners = new LongRunners(global, config);
    this.pool = new GPool(global, longRunners.queue);
    this.origin = platform.nanoTime() - 1;
    for (int i = 0; i < counts.length; i++) {
      counts[i] = new AtomicLong();
    }
    P[] all = new P[config.procs()];
    for (int id = 0; id < all.length; id++) {
      all[id] = new P(id, global);
    }
    ps = all;
    stealOrder = new StealOrder(all.length);
    dispatcher = new Dispatcher(this);
    finder = new WorkFinder(this, dispatcher, global);
    switcher = new Switcher(this, dispatcher, platform);
    wakeups = new Wakeups(this, dispatcher);
    waits = new Waits(this);
    spawner = new Spawner(this, dispatcher);
    syscalls = new Syscalls(this);
    netPoll = new NetPoll(this);
    sysmon = new Sysmon(this, dispatcher);
    world = new World(this, dispatcher);
  }

  /** Idles the Ps and starts sysmon. */
  public void start() {
    world.release();
    sysmon.start();
  }

  /** Parks, permits, sleeps and yields. */
  public Waits waits() {
    return waits;
  }

  /** Yields that stand in for an OS's fairness. */
  public Courtesies courtesies() {
    return courtesies;
  }

  /** Gs that keep their own OS thread. */
  public Spawner spawner() {
    return spawner;
  }

  /** System calls. */
  public Syscalls syscalls() {
    return syscalls;
  }

  /** Waits for descriptors. */
  public NetPoll netPoll() {
    return netPoll;
  }

  /** The histograms. */
  public Latencies latencies() {
    return latencies;
  }

  /** Replaces the observer. It is published by a race, so its fields must be final or volatile. */
  public void observe(@Nullable Observer next) {
    observer = next;
  }

  /** The Gs in the global queue, with the long runners. */
  public int globalQueueLength() {
    return global.size() + longRunners.queue.size();
  }

  /** Whether a G is queued for whichever P comes first. */
  boolean hasSharedWork() {
    return !global.isEmpty() || !longRunners.queue.isEmpty();
  }

  /** What decides the number of Ps. */
  public ProcsUpdater procsUpdater() {
    return procsUpdater;
  }

  /** The number of Ps. */
  public int procs() {
    return ps.length;
  }

  /** Nanoseconds since this scheduler was made; always positive. */
  public long now() {
    return platform.nanoTime() - origin;
  }

  /** {@link #now} as sysmon last saw it: cheap, and up to a slice old while Gs run. */
  public long coarseNow() {
    return sysmon.coarseNow;
  }

  /** The time {@code nanos} from now. A wait too long to count to still has a deadline. */
  public long deadlineAfter(long nanos) {
    long now = now();
    return now + Math.min(nanos, NEVER - 1 - now);
  }

  /** The fiber whose own code the caller is running, if any. */
  public @Nullable Fiber currentFiber() {
    M m = platform.currentM();
    G g = m == null ? null : m.runningG();
    return g == null ? null : g.fiber;
  }

  /** The fibers that have started and not ended. */
  public List<Fiber> fibers() {
    platform.enter();
    try {
      return pool.liveFibers();
    } finally {
      platform.leave();
    }
  }

  /** A counter's value. */
  public long count(Counter counter) {
    if (counter != Counter.SYSCALLS) {
      return counts[counter.ordinal()].get();
    }
    platform.enter();
    try {
      return ms.syscalls();
    } finally {
      platform.leave();
    }
  }

  /** Go's newproc: gives the fiber a G, which runs next on the caller's P. */
  public void spawn(Fiber fiber) {
    spawner.spawn(fiber, false, null);
  }

  /** As {@link #spawn(Fiber)}, as G 1. */
  public void spawnMain(Fiber fiber) {
    spawner.spawn(fiber, true, null);
  }

  /** The slow path of an injected check: yields if this G is one that sysmon means. */
  public void check(M m) {
    P p = m.p;
    if (p == null || p.preempt || !m.hasLoan()) {
      answer(m);
    }
  }

  @DontInline
  private void answer(M m) {
    G g = m.runningG();
    if (g == null || g.declaredSyscalls > 0 || m.stoppedWorld) {
      return;
    }
    try {
      platform.reserveStack();
    } catch (StackOverflowError tooDeep) {
      // The program did not ask for this stack, so it must not fail for want of it.
      return;
    }
    Fiber fiber = g.liveFiber();
    if (!m.hasLoan()) {
      syscalls.exit(m);
    } else if (!fiber.isCritical()) {
      count(Counter.PREEMPTIONS, 1);
      Observer observer = this.observer;
      if (observer != null) {
        observer.preempting(m, g);
      }
      switcher.switchAway(m, g, fiber, SwitchReason.PREEMPT);
    }
  }

  /** Go's LockOSThread, which nests. A G that ends while locked ends its thread too. */
  public void lockOsThread(M m) {
    G g = m.currentG();
    g.threadLocks++;
    g.boundM = m;
  }

  /** Undoes one {@link #lockOsThread}. The caller keeps the calls balanced. */
  public void unlockOsThread(M m) {
    G g = m.currentG();
    if (g.threadLocks > 0 && --g.threadLocks == 0) {
      g.boundM = null;
    }
  }

  /** Starts a timer on the caller's P. False means that memory has run out. */
  public boolean startTimer(M m, Timer timer, long deadline) {
    platform.enter();
    try {
      boolean added = switcher.addTimer(m, timer, deadline);
      if (!m.inScheduler) {
        switcher.announceTimers(m);
      }
      return added;
    } finally {
      platform.leave();
    }
  }

  /** Stops a timer, and says whether that kept it from firing. */
  public boolean stopTimer(Timer timer) {
    if (timer.heap == null) {
      return false;
    }
    platform.enter();
    try {
      return TimerHeap.remove(timer);
    } finally {
      platform.leave();
    }
  }

  /** Runs {@code action} on the calling thread while no G has a P. */
  public void stopTheWorld(Runnable action) {
    world.whileStopped(action);
  }

  /**
   * Changes the number of Ps, moving the Gs and timers of those removed; returns the old number.
   */
  public int resize(int procs) {
    Config.checkProcs(procs);
    return world.resizeTo(procs);
  }

  P[] ps() {
    return ps;
  }

  StealOrder stealOrder() {
    return stealOrder;
  }

  void replacePs(P[] all) {
    stealOrder = new StealOrder(all.length);
    ps = all;
  }

  void count(Counter counter, long amount) {
    counts[counter.ordinal()].addAndGet(amount);
  }

  void stole(P thief, P victim, int count) {
    count(Counter.STEALS, 1);
    Observer observer = this.observer;
    if (observer != null) {
      observer.stole(thief, victim, count);
    }
  }

  long earliestTimer() {
    long earliest = NEVER;
    for (P p : ps) {
      earliest = Math.min(earliest, p.timers.wakeTime());
    }
    return earliest;
  }

  /** Whether there are descriptors or timers to watch, and no M is asleep watching them. */
  boolean needsSleeper() {
    return !netPoll.hasSleeper() && (netPoll.hasWaiters() || earliestTimer() != NEVER);
  }

  /** Go's wakeNetPoller: sees to it that somebody is awake at {@code deadline}. */
  void announceTimer(long deadline) {
    if (deadline == NEVER) {
      return;
    }
    if (dispatcher.idlePCount() == 0) {
      sysmon.watchTimer(deadline);
    }
    if (!netPoll.wakeSleeperBy(deadline)) {
      dispatcher.wakeP();
    }
  }

  /** Reports a fault in the scheduler and halts, since the program might swallow an exception. */
  Error fatal(Throwable failure) {
    String report = UNREPORTABLE;
    try {
      var unused = platform.releaseHeapReserve();
      report = SchedulerReport.crash(this, failure);
    } finally {
      platform.halt(report);
    }
    return new BrokenInvariant("the platform did not halt");
  }
}
