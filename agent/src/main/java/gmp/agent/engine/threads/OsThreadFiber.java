package gmp.agent.engine.threads;

import gmp.agent.engine.Installed;
import gmp.agent.engine.ThreadFiber;
import gmp.agent.jdk.OsParking;
import gmp.agent.jdk.OsUsage;
import gmp.agent.jdk.ThreadFields;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.G;
import gmp.runtime.GState;
import gmp.runtime.M;
import gmp.runtime.OsThread;
import gmp.runtime.Scheduler;
import org.jspecify.annotations.Nullable;

/** One of the program's platform threads, as both a fiber and the OS thread of that fiber's M. */
final class OsThreadFiber extends ThreadFiber implements OsThread {
  /** Stands for no limit in a park that the JVM's tools should show as timed. */
  private static final long A_DAY = 86_400_000_000_000L;

  final long id;
  final boolean isMain;
  private final Thread thread;

  /** Null until the thread has been adopted. Writer: the thread. Others only peek. */
  private @Nullable M m;

  /** Whether adoption has begun. Only the thread touches it. */
  private boolean arrived;

  /** Odd while the thread is in {@link #parkFor}. Writer: the thread. */
  private volatile int osParks;

  /** Odd while the thread's interrupt status is set aside. Writer: the thread. */
  private volatile int hiddenInterrupts;

  /**
   * What {@code Thread.stop} threw at a thread that was parked there. Only the thread touches it.
   */
  private @Nullable Error stop;

  OsThreadFiber(Thread thread, boolean isMain) {
    this.id = ThreadFields.id(thread);
    this.thread = thread;
    this.isMain = isMain;
  }

  /** The caller's fiber, adopted by now, unless the caller is no G or is in scheduler code. */
  static @Nullable OsThreadFiber running() {
    OsThreadFiber fiber = OsThreadFibers.of(Thread.currentThread());
    if (fiber == null || Installed.engineOrNull() == null) {
      return null;
    }
    M own = fiber.arrived ? fiber.m : fiber.arrive();
    return own != null && own.runningG() != null ? fiber : null;
  }

  /**
   * The M of the calling thread, which is this one. A thread whose start no hook saw is adopted
   * here. The launcher's is not, since it may be an embedder's that never runs a {@code main}.
   */
  @ForceInline
  @Nullable M ownM() {
    return arrived || isMain ? m : arrive();
  }

  private M arrive() {
    Installed.platform().reserveStack();
    arrived = true;
    try {
      m =
          isMain
              ? Installed.scheduler().spawner().adopt(this, this, true)
              : Installed.scheduler().spawner().admit(this);
      return m;
    } finally {
      arrived = m != null; // Making main's G can fail for want of memory.
    }
  }

  /** Called by the thread as its last act. Its G needs a P to end, even if it never ran on one. */
  void leave() {
    M own = ownM();
    if (own != null) {
      Installed.scheduler().spawner().abandon(own);
    }
    OsThreadFibers.remove(this);
  }

  @Override
  public Thread thread() {
    return thread;
  }

  /** A status that was set aside at any moment of the call was set at that moment. */
  @Override
  public boolean isInterrupted() {
    int before = hiddenInterrupts;
    return ThreadFields.isInterrupted(thread)
        || isOdd(before)
        || hiddenInterrupts != before
        || stop != null;
  }

  @Override
  public Thread.State state() {
    while (true) {
      int before = osParks;
      Thread.State state = isOdd(before) ? stateOfG() : stateAwake();
      if (osParks == before) {
        return state;
      }
    }
  }

  private Thread.State stateOfG() {
    G g = g();
    if (g == null || g.state() != GState.WAITING) {
      return Thread.State.RUNNABLE;
    }
    return g.isTimed() ? Thread.State.TIMED_WAITING : Thread.State.WAITING;
  }

  /** The scheduler's monitors are not the program's business. */
  private Thread.State stateAwake() {
    Thread.State state = ThreadFields.state(thread);
    M own = m;
    boolean inScheduler = own == null ? arrived : own.runningG() == null;
    return state == Thread.State.BLOCKED && inScheduler ? Thread.State.RUNNABLE : state;
  }

  @Override
  @Hidden
  @SuppressWarnings("NonAtomicVolatileUpdate") // Each counter has one writer.
  public void parkFor(long nanos) {
    if (nanos <= 0) {
      return;
    }
    long unlimited = stateOfG() == Thread.State.TIMED_WAITING ? A_DAY : 0;
    boolean interrupted = ThreadFields.isInterrupted(thread);
    if (interrupted) {
      hiddenInterrupts = hiddenInterrupts + 1;
      ThreadFields.setInterrupted(thread, false);
    }
    osParks = osParks + 1;
    try {
      OsParking.park(false, nanos == Scheduler.NEVER ? unlimited : nanos);
    } catch (Error stopped) {
      defer(stopped);
    } finally {
      osParks = osParks + 1;
      if (interrupted) {
        ThreadFields.setInterrupted(thread, true);
        hiddenInterrupts = hiddenInterrupts + 1;
      }
    }
  }

  /** {@code Thread.stop}, until JDK 19, must not unwind the scheduler. It ends the wait instead. */
  private void defer(Error stopped) {
    stop = stopped;
    ThreadsPlatform.anyThreadStopped = true;
    Installed.scheduler().waits().wake(this);
  }

  /** Throws what {@link #defer} kept, once the thread is back in its own code. */
  @Hidden
  void throwIfStopped() {
    Error stopped = stop;
    if (stopped != null && m != null && m.runningG() != null) {
      stop = null;
      throw stopped;
    }
  }

  @Override
  public void wake() {
    OsParking.unpark(thread);
  }

  @Override
  public long id() {
    return id;
  }

  @Override
  public boolean isBlocked() {
    return ThreadFields.state(thread) != Thread.State.RUNNABLE;
  }

  @Override
  public long cpuNanos() {
    return OsUsage.cpuNanos(ThreadFields.id(thread));
  }

  @Override
  public void launch() {
    throw new UnsupportedOperationException("the program starts its own threads");
  }

  @Override
  protected boolean resume(M other) {
    throw new UnsupportedOperationException("a fiber runs on its own thread only");
  }

  @Override
  protected boolean suspend() {
    return false;
  }

  private static boolean isOdd(int count) {
    return (count & 1) != 0;
  }
}
