package gmp.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Pairs Ps with Ms: the idle lists, the spinning count and the thread limit. Go's wakep, startm,
 * stopm and handoffp. This object's monitor is Go's {@code sched.lock}.
 */
final class Dispatcher {
  /** How long to do without new Ms after the OS has refused one. */
  private static final long REFUSAL_BACKOFF = 100_000_000;

  private final Scheduler scheduler;
  private final AtomicInteger spinning = new AtomicInteger();

  private @Nullable P idlePs;
  private @Nullable M idleMs;
  private int idleMCount;

  /** Ps that have work to do and no M to do it. */
  private @Nullable P starvedPs;

  private final List<M> allMs = new ArrayList<>();
  private int nextMId;
  private int ownMs;
  private long retiredSyscalls;
  private long noNewMsUntil;
  private boolean warned;

  // Written under the lock, and read without it.
  private volatile int idlePCount;
  private volatile boolean starving;

  /** Someone saw work and no idle P. It is never set while a P is idle. */
  private volatile boolean needSpinning;

  /** Ps yet to stop; zero unless the world is stopping. */
  private volatile int stopWait;

  private volatile boolean stopping;

  Dispatcher(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  int idlePCount() {
    return idlePCount;
  }

  int spinningCount() {
    return spinning.get();
  }

  boolean needsSpinning() {
    return needSpinning;
  }

  boolean isStarving() {
    return starving;
  }

  boolean isStopping() {
    return stopping;
  }

  int stopWait() {
    return stopWait;
  }

  synchronized int idleMCount() {
    return idleMCount;
  }

  synchronized List<M> ms() {
    return new ArrayList<>(allMs);
  }

  synchronized long syscalls() {
    long total = retiredSyscalls;
    for (M m : allMs) {
      total += m.syscalls;
    }
    return total;
  }

  /** Go's wakep: has one more M look for work, unless one is looking already. */
  void wakeP() {
    if (spinning.get() == 0 && !needSpinning) {
      startSpinner();
    }
  }

  private void startSpinner() {
    if (!spinning.compareAndSet(0, 1)) {
      return;
    }
    P p;
    synchronized (this) {
      p = takeIdlePForWork();
      if (p == null) {
        spinning.decrementAndGet();
        return;
      }
    }
    startM(p, true);
  }

  /** Starts an M for each of up to {@code count} idle Ps, for work now in the global queue. */
  void startIdlePs(int count) {
    for (int i = 0; i < count; i++) {
      P p = takeIdlePForWork();
      if (p == null) {
        return;
      }
      startM(p, false);
    }
  }

  /** Go's startm. The caller owns {@code p}, and has counted the spinner if it asks for one. */
  void startM(P p, boolean spin) {
    M m;
    int id;
    synchronized (this) {
      m = idleMs;
      id = nextMId;
      if (m != null) {
        idleMs = m.link;
        idleMCount--;
      } else if (ownMs < scheduler.config.maxThreads() && scheduler.now() >= noNewMsUntil) {
        ownMs++;
        nextMId++;
      } else {
        id = -1;
      }
    }
    if (m != null) {
      m.spinning = spin;
      give(m, p);
    } else if (id < 0 || !newM(id, p, spin)) {
      starve(p, spin, id < 0);
    }
  }

  /** Gives {@code p} to an M that sleeps, or is about to, in {@link #awaitP}. */
  void give(M m, P p) {
    m.nextP = p;
    m.thread.wake();
  }

  private boolean newM(int id, P p, boolean spin) {
    M m = null;
    try {
      m = allocateM(id);
      m.spinning = spin;
      m.nextP = p;
      m.thread.launch();
      scheduler.count(Counter.THREADS_CREATED, 1);
      return true;
    } catch (OutOfMemoryError refused) {
      synchronized (this) {
        ownMs--;
        noNewMsUntil = scheduler.now() + REFUSAL_BACKOFF;
        if (m != null && m.slot < allMs.size() && allMs.get(m.slot) == m) {
          strike(m);
        }
      }
      return false;
    }
  }

  private M allocateM(int id) {
    while (true) {
      try {
        M m = new M(id);
        m.thread = scheduler.platform.newThread("gmp-m-" + id, m, new Machine(scheduler, m));
        enrol(m);
        return m;
      } catch (OutOfMemoryError heapFull) {
        if (!scheduler.platform.releaseHeapReserve()) {
          throw heapFull;
        }
      }
    }
  }

  /** Makes an M of a thread that exists already. It does not count toward the thread limit. */
  synchronized M adopt(OsThread thread) {
    M m = new M(nextMId++);
    m.thread = thread;
    enrol(m);
    return m;
  }

  /** Forgets an M whose thread is ending. */
  synchronized void retire(M m, boolean adopted) {
    if (!adopted) {
      ownMs--;
    }
    retiredSyscalls += m.syscalls;
    strike(m);
  }

  private synchronized void enrol(M m) {
    m.slot = allMs.size();
    allMs.add(m);
  }

  private void strike(M m) {
    M last = allMs.remove(allMs.size() - 1);
    if (last != m) {
      last.slot = m.slot;
      allMs.set(m.slot, last);
    }
  }

  /** Go ends the process here. The P waits for the next free M instead, with sysmon's help. */
  private void starve(P p, boolean spin, boolean atLimit) {
    boolean warn;
    synchronized (this) {
      if (spin) {
        spinning.decrementAndGet();
      }
      warn = !warned;
      warned = true;
      if (!stopIfStopping(p)) {
        p.link = starvedPs;
        starvedPs = p;
        starving = true;
      }
    }
    scheduler.sysmon.rouse();
    // The M in the blocking poll is free, though it is on no list.
    scheduler.netPoll.wakeSleeperBy(0);
    if (warn) {
      warnOfStarving(atLimit);
    }
  }

  private void warnOfStarving(boolean atLimit) {
    try {
      scheduler.platform.warn(
          atLimit
              ? "the limit of maxthreads OS threads is reached; work waits for one to be free"
              : "the OS refused another thread; work waits for one to be free");
    } catch (OutOfMemoryError heapFull) {
      // Which is then the reason, and one that the program hears of by itself.
    }
  }

  synchronized @Nullable P takeStarvedP() {
    P p = starvedPs;
    if (p != null) {
      starvedPs = p.link;
      starving = starvedPs != null;
    }
    return p;
  }

  /** Gives {@code m} a P that nobody is using, if there is one. */
  boolean tryAcquireP(M m) {
    P p = starving ? takeStarvedP() : null;
    if (p == null && idlePCount > 0) {
      p = takeIdleP();
    }
    if (p != null) {
      m.acquireP(p);
    }
    return p != null;
  }

  /** As {@link #tryAcquireP}, for an M that has seen work: it or the next M to idle will spin. */
  boolean tryAcquirePAndSpin(M m) {
    P p = takeIdlePForWork();
    if (p != null) {
      m.acquireP(p);
      becomeSpinning(m);
    }
    return p != null;
  }

  /** Go's pidlegetSpinning. */
  private synchronized @Nullable P takeIdlePForWork() {
    P p = takeIdleP();
    if (p == null) {
      needSpinning = true;
    }
    return p;
  }

  private synchronized @Nullable P takeIdleP() {
    P p = idlePs;
    if (p != null) {
      idlePs = p.link;
      idlePCount = idlePCount - 1;
      scheduler.sysmon.rouse();
    }
    return p;
  }

  private synchronized void putIdleP(P p) {
    if (!p.loot.isEmpty()) {
      throw new BrokenInvariant("P" + p.id + " is idled with work in its queue");
    }
    needSpinning = false;
    p.link = idlePs;
    idlePs = p;
    idlePCount = idlePCount + 1;
  }

  /** Idles the M's P, unless there is a reason to look for work again. */
  synchronized boolean tryIdleP(M m) {
    if (stopping || !scheduler.global.isEmpty()) {
      return false;
    }
    if (needSpinning && !m.spinning) {
      becomeSpinning(m);
      return false;
    }
    putIdleP(m.releaseP());
    return true;
  }

  /** Go's stopm. Returns with a P. */
  void stopM(M m) {
    if (m.p != null || m.spinning) {
      throw new BrokenInvariant("M" + m.id + " stops while it spins or has a P");
    }
    synchronized (this) {
      m.nextP = takeStarvedP();
      if (m.nextP == null) {
        m.link = idleMs;
        idleMs = m;
        idleMCount++;
      }
    }
    awaitP(m);
  }

  /** Sleeps until someone {@link #give gives} this M a P. */
  void awaitP(M m) {
    P p = m.nextP;
    while (p == null) {
      m.thread.doze(Scheduler.NEVER);
      p = m.nextP;
    }
    m.nextP = null;
    m.acquireP(p);
  }

  /** Whether another spinner is worth its CPU: at most one for every two busy Ps. */
  boolean maySpin() {
    return 2 * spinning.get() < scheduler.procs() - idlePCount;
  }

  void becomeSpinning(M m) {
    if (!m.spinning) {
      m.spinning = true;
      spinning.incrementAndGet();
    }
  }

  void stopSpinning(M m) {
    m.spinning = false;
    if (spinning.decrementAndGet() < 0) {
      throw new BrokenInvariant("a negative count of spinning Ms");
    }
  }

  /** Go's handoffp: finds the next owner of a P that has no M. */
  void handoff(P p) {
    boolean spin = false;
    boolean idled = false;
    synchronized (this) {
      if (stopIfStopping(p)) {
        return;
      }
      if (p.loot.isEmpty() && scheduler.global.isEmpty()) {
        // Others may have work to steal, and the last P must leave someone to poll.
        boolean lastP = idlePCount == scheduler.procs() - 1;
        spin = needSpinning || (lastP && scheduler.needsSleeper());
        if (spin) {
          spinning.incrementAndGet();
        } else {
          putIdleP(p);
          idled = true;
        }
      }
    }
    if (idled) {
      scheduler.announceTimer(p.timers.wakeTime());
    } else {
      startM(p, spin);
    }
  }

  /** Begins a stop: Ps without an M stop at once, and the rest when they are handed off. */
  synchronized void beginStop() {
    stopping = true;
    stopWait = scheduler.procs();
    for (P p = takeIdleP(); p != null; p = takeIdleP()) {
      stopIfStopping(p);
    }
    for (P p = takeStarvedP(); p != null; p = takeStarvedP()) {
      stopIfStopping(p);
    }
  }

  /** Ends a stop. The caller owns every P, and must hand each off. */
  synchronized void endStop() {
    stopping = false;
  }

  private synchronized boolean stopIfStopping(P p) {
    if (stopping) {
      p.transition(P.IDLE, P.STOPPED);
      stopWait = stopWait - 1;
    }
    return stopping;
  }
}
