package gmp.runtime;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The door to one scheduler: it makes the parts, and passes the calls of engines on to them.
 * Methods that take the calling fiber or M must be called by it; any thread may call the rest.
 */
public final class Scheduler {
  /** The deadline of a wait that has none. */
  public static final long NEVER = Long.MAX_VALUE;

  // Besides this class, only SchedulerQueries and SchedulerReport read these. A part is given the
  // parts that it uses, all of which are made before it.
  final Config config;
  @Stable final Platform platform;
  @Stable final Clock clock;
  final Telemetry telemetry;
  final GlobalRunQueue global = new GlobalRunQueue();
  final LongRunners longRunners;
  final Processors ps;
  final GPool pool;
  final SysmonPace pace;
  final Polling polling;
  final Dispatcher dispatcher;
  final WorkFinder finder;
  final Switcher switcher;
  final Detachment detachment;
  final MPool ms;
  final Retaker retaker;
  @Stable final Syscalls syscalls;
  @Stable private final Waits waits;
  @Stable private final Courtesies courtesies;
  @Stable private final NetPoll netPoll;
  private final Timers timers;
  private final Preemption preemption;
  private final Spawner spawner;
  private final World world;
  @Stable private final Groups groups;
  private final ProcsUpdater procsUpdater;

  /** Go's schedinit. No thread starts until {@link #start}. */
  public Scheduler(Config config, Platform platform) {
    this.config = config;
    this.platform = platform;
    Faults faults = new Faults(this, platform);
    Adrift adrift = new Adrift();
    clock = new Clock(platform);
    telemetry = new Telemetry(clock);
    telemetry.reserve(config.procs());
    GlobalRunQueue longQueue = new GlobalRunQueue();
    GroupQueues queues = new GroupQueues(clock);
    ps = new Processors(global, longQueue, queues);
    longRunners = new LongRunners(longQueue, global, ps, config);
    ps.resize(config.procs());
    ps.cpus = platform.usableCpus();
    pool = new GPool(global, longRunners.queue);
    pace = new SysmonPace(config, clock);
    polling = new Polling(clock, telemetry, pace);
    dispatcher = new Dispatcher(platform, clock, ps, pace, polling);
    Inversions inversions = new Inversions(queues, platform, clock, pace, dispatcher);
    groups = new Groups(queues, platform, pool, pace, dispatcher, inversions);
    timers = new Timers(platform, ps, dispatcher);
    WakerHabits habits = new WakerHabits(clock);
    Wakeups wakeups = new Wakeups(platform, telemetry, global, dispatcher, habits, queues, faults);
    Thief thief = new Thief(platform, clock, telemetry, ps, dispatcher);
    finder =
        new WorkFinder(
            clock, telemetry, ps, global, longRunners, polling, dispatcher, wakeups, thief, queues);
    switcher =
        new Switcher(
            platform,
            clock,
            telemetry,
            global,
            longRunners,
            pool,
            adrift,
            dispatcher,
            timers,
            finder,
            habits,
            queues,
            groups,
            faults);
    detachment =
        new Detachment(
            config, platform, clock, telemetry, ps, adrift, dispatcher, switcher, faults);
    syscalls =
        new Syscalls(platform, telemetry, ps, pace, dispatcher, switcher, detachment, faults);
    preemption = new Preemption(platform, switcher, syscalls);
    waits = new Waits(platform, clock, timers, wakeups, switcher, syscalls, detachment);
    courtesies =
        new Courtesies(platform, clock, global, longRunners, dispatcher, waits, queues, inversions);
    netPoll = new NetPoll(platform, polling, waits);
    ScheduleLoop loop = new ScheduleLoop(dispatcher, timers, finder, switcher);
    ms = new MPool(config, platform, clock, telemetry, ps, loop, faults);
    spawner =
        new Spawner(platform, telemetry, pool, ms, dispatcher, wakeups, switcher, groups, faults);
    world =
        new World(
            platform,
            clock,
            telemetry,
            ps,
            pool,
            pace,
            adrift,
            dispatcher,
            wakeups,
            switcher,
            syscalls,
            faults);
    procsUpdater = new ProcsUpdater(platform, ps, world);
    retaker = new Retaker(platform, telemetry, ps, global, pace, adrift, dispatcher, ms);
    Stalls stalls = new Stalls(config, clock, pace, adrift, dispatcher, ms, retaker);
    Slices slices =
        new Slices(config, platform, telemetry, longRunners, pace, dispatcher, retaker, stalls);
    Sysmon sysmon =
        new Sysmon(
            config,
            platform,
            clock,
            ps,
            global,
            longRunners,
            pace,
            adrift,
            polling,
            dispatcher,
            wakeups,
            ms,
            retaker,
            stalls,
            slices,
            procsUpdater,
            new GroupWarden(queues, platform, clock, ps, dispatcher, ms, polling, inversions),
            faults);
    pace.thread = platform.newThread("gmp-sysmon", null, sysmon);
  }

  /** Idles the Ps and starts sysmon. */
  public void start() {
    world.release();
    pace.thread.launch();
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

  /** Weights, limits and who they apply to. */
  public Groups groups() {
    return groups;
  }

  /** How long a G runs before sysmon asks it to yield to waiting work. */
  public long sliceNanos() {
    return pace.wanted.sliceNanos();
  }

  /** Changes that, from sysmon's next round. */
  public void sliceNanos(long nanos) {
    pace.wanted = new Config(config.procs(), nanos, config.async(), config.maxThreads());
    pace.wakeBy(0);
  }

  /** The histograms. */
  public Latencies latencies() {
    return telemetry.latencies;
  }

  /** Replaces the observer. It is published by a race, so its fields must be final or volatile. */
  public void observe(@Nullable Observer next) {
    telemetry.observer = next == null ? Telemetry.NOBODY : next;
  }

  /**
   * The Gs in the global queue, with the long runners and those that wait in their groups' queues.
   */
  public int globalQueueLength() {
    return ps.sharedLength() + (ps.groups.on ? ps.groups.length() : 0);
  }

  /** What decides the number of Ps. */
  public ProcsUpdater procsUpdater() {
    return procsUpdater;
  }

  /** The number of Ps. */
  public int procs() {
    return ps.count();
  }

  /** Nanoseconds since this scheduler was made; always positive. */
  public long now() {
    return clock.now();
  }

  /** {@link #now} as sysmon last saw it: cheap, and up to a slice old while Gs run. */
  public long coarseNow() {
    return clock.coarseNow;
  }

  /** The time {@code nanos} from now. A wait too long to count to still has a deadline. */
  public long deadlineAfter(long nanos) {
    return clock.deadlineAfter(nanos);
  }

  /** The fiber whose own code the caller is running, if any. */
  public @Nullable Fiber currentFiber() {
    M m = platform.currentM();
    return m == null ? null : m.runningFiber();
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
      return telemetry.total(counter);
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
    if (m.mustYield()) {
      preemption.answer(m);
    }
  }

  /** Go's LockOSThread, which nests. A G that ends while locked ends its thread too. */
  public void lockOsThread(M m) {
    G g = m.currentG();
    g.threadLocks++;
    g.boundM = m;
  }

  /**
   * As {@link #lockOsThread}, for the rest of the G's life. A P would do nothing for it, so from
   * its next wait or system call on it is {@link Detachment detached}.
   */
  public void dedicateOsThread(M m) {
    lockOsThread(m);
    m.dedicated = true;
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
    return timers.start(m, timer, deadline);
  }

  /** Stops a timer, and says whether that kept it from firing. */
  public boolean stopTimer(Timer timer) {
    return timers.stop(timer);
  }

  /** Runs {@code action} on the calling thread while no G has a P. */
  public void stopTheWorld(Runnable action) {
    world.whileStopped(action);
  }

  /**
   * Changes the number of Ps, moving the Gs and timers of those removed; returns the old number.
   */
  public int resize(int procs) {

    return world.resizeTo(procs);
  }
}
