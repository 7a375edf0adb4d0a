package gmp.runtime;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes Gs: of fibers that any M may run, and of threads that are their own M. Go's newproc. */
public final class Spawner {
  private final Platform platform;
  private final Telemetry telemetry;
  private final GPool pool;
  private final MPool ms;
  private final Dispatcher dispatcher;
  private final Wakeups wakeups;
  private final Switcher switcher;
  private final Groups groups;
  private final Faults faults;

  Spawner(
      Platform platform,
      Telemetry telemetry,
      GPool pool,
      MPool ms,
      Dispatcher dispatcher,
      Wakeups wakeups,
      Switcher switcher,
      Groups groups,
      Faults faults) {
    this.platform = platform;
    this.telemetry = telemetry;
    this.pool = pool;
    this.ms = ms;
    this.dispatcher = dispatcher;
    this.wakeups = wakeups;
    this.switcher = switcher;
    this.groups = groups;
    this.faults = faults;
  }

  /**
   * Makes a G of the calling thread, which becomes an M that runs nothing else. The platform must
   * give that M as {@link Platform#currentM} until {@link #abandon}. Returns once the G has a P.
   */
  public M adopt(Fiber fiber, OsThread thread, boolean main) {
    expect(fiber, thread, main);
    return admit(fiber);
  }

  /**
   * The first half of {@link #adopt}, for a thread that the caller is about to start. Its G is
   * runnable from now on, but is in no queue until the thread calls {@link #admit}.
   */
  public void expect(Fiber fiber, OsThread thread, boolean main) {
    platform.reserveStack();
    platform.enter();
    M m = null;
    try {
      m = ms.adopt(thread);
      spawn(fiber, main, m);
    } finally {
      if (m != null && fiber.g == null) {
        ms.retire(m, true);
      }
      platform.leave();
    }
  }

  /** The second half of {@link #adopt}, on the fiber's own thread. */
  public M admit(Fiber fiber) {
    G g = Objects.requireNonNull(fiber.g);
    M m = Objects.requireNonNull(g.boundM);
    try {
      if (!switcher.queues().holdsBack(g) && dispatcher.tryAcquireP(m)) {
        m.heldP().beginSlice();
      } else {
        wakeups.put(null, g);
        dispatcher.awaitP(m);
      }
      switcher.begin(m, g);
      return m;
    } catch (Throwable failure) {
      throw faults.fatal(failure);
    }
  }

  /** Undoes {@link #expect} for a thread that could not be started. */
  public void dismiss(Fiber fiber) {
    G g = Objects.requireNonNull(fiber.g);
    M m = Objects.requireNonNull(g.boundM);
    platform.enter();
    try {
      m.curG = g;
      g.transition(GState.RUNNABLE, GState.RUNNING);
      abandon(m);
    } finally {
      platform.leave();
    }
  }

  /** Ends the G of a thread that was {@link #adopt adopted}. */
  public void abandon(M m) {
    m.inScheduler = true;
    switcher.exit(m, m.currentG());
    switcher.passP(m);
    ms.retire(m, true);
  }

  /** The caller is starting the thread that will {@link #adopt} {@code fiber}. */
  public void noteCreator(Fiber fiber) {
    M m = platform.currentM();
    noteCreator(fiber, m == null ? null : m.runningG());
  }

  private void noteCreator(Fiber fiber, @Nullable G creator) {
    fiber.creatorId = creator == null ? 0 : creator.id;
    fiber.creatorName = Thread.currentThread().getName();
    if (groups.areOn()) {
      groups.enrol(fiber, creator);
    }
    telemetry.observer.starting(fiber);
  }

  @DontInline
  void spawn(Fiber fiber, boolean main, @Nullable M own) {
    platform.reserveStack();
    platform.enter();
    M m = platform.currentM();
    G creator = m == null ? null : m.runningG();
    if (m != null && creator != null) {
      m.enterFromG();
    }
    try {
      P p = m == null ? null : m.p;
      // Running out of memory here is the caller's to handle; nothing has changed yet.
      fiber.alarm = wakeups.alarmFor(fiber);
      G g = pool.take(p);
      g.id = main ? GPool.MAIN_ID : pool.nextId(p);
      g.fiber = fiber;
      g.boundM = own;
      g.adoptionLocks = own == null ? 0 : 1;
      g.threadLocks = g.adoptionLocks;
      if (own == null) {
        noteCreator(fiber, creator);
      }
      fiber.g = g;
      g.transition(GState.DEAD, GState.RUNNABLE);
      telemetry.count(p, Counter.GOROUTINES_CREATED, 1);
      telemetry.becameRunnable(g);
      telemetry.observer.created(g, creator);
      if (own == null) {
        wakeups.put(p, g);
      }
    } catch (BrokenInvariant failure) {
      throw faults.fatal(failure);
    } finally {
      if (m != null && creator != null) {
        m.returnToG();
      }
      platform.leave();
    }
  }
}
