package gmp.runtime;

import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Pairs Ps with Ms: the idle lists and the spinning count. Go's wakep, startm, stopm and handoffp.
 * This object's monitor is Go's {@code sched.lock}.
 */
final class Dispatcher {
  private final Platform platform;
  private final Clock clock;
  private final Processors ps;
  private final SysmonPace pace;
  private final Polling polling;

  @Stable private final AtomicInteger spinning = new AtomicInteger();

  private @Nullable P idlePs;
  private final IdleMs idleMs = new IdleMs();

  /** Ps for which sysmon is to make an M. Written under the lock. */
  private volatile @Nullable P orders;

  /** Ps that have work to do and no M to do it. */
  private @Nullable P starvedPs;

  // Written under the lock, and read without it.
  private volatile int idlePCount;
  private volatile boolean starving;

  /** Someone saw work and no idle P. It is never set while a P is idle. */
  private volatile boolean needSpinning;

  /** Ps yet to stop; zero unless the world is stopping. */
  private volatile int stopWait;

  private volatile boolean stopping;

  Dispatcher(Platform platform, Clock clock, Processors ps, SysmonPace pace, Polling polling) {
    this.platform = platform;
    this.clock = clock;
    this.ps = ps;
    this.pace = pace;
    this.polling = polling;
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
    return idleMs.count();
  }

  /** Go's wakep: has one more M look for work, unless one is looking already. */
  void wakeP() {
    if (wantsSpinner()) {
      startSpinner();
    }
  }

  /** Whether {@link #wakeP} has anything to do. */
  boolean wantsSpinner() {
    return spinning.get() == 0 && !needSpinning;
  }

  @DontInline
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

  /**
   * Go's startm. The caller owns {@code p}, and has counted the spinner if it asks for one.
   *
   * <p>Only sysmon makes Ms, as Go's template thread does for locked ones. A new OS thread inherits
   * its maker's affinity, priority and signal mask, which the program may have changed on any
   * other.
   */
  @DontInline
  void startM(P p, boolean spin) {
    pace.rouse();
    if (wakeIdleM(p, spin)) {
      return;
    }
    synchronized (this) {
      p.awaitsSpinner = spin;
      p.link = orders;
      orders = p;
    }
    pace.wakeBy(0);
  }

  private boolean wakeIdleM(P p, boolean spin) {
    M m;
    synchronized (this) {
      m = idleMs.pop();
    }
    if (m != null) {
      m.spinning = spin;
      give(m, p);
    }
    return m != null;
  }

  /** Whether some P waits for {@link #startOrderedMs}. */
  boolean hasOrderedMs() {
    return orders != null;
  }

  /** For sysmon: finishes each {@link #startM} that found no idle M. */
  void startOrderedMs(MPool ms) {
    P p = hasOrderedMs() ? takeOrders() : null;
    while (p != null) {
      P next = p.link;
      boolean spin = p.awaitsSpinner;
      if (!wakeIdleM(p, spin) && !ms.start(p, spin)) {
        starve(p, spin);
      }
      p = next;
    }
  }

  private synchronized @Nullable P takeOrders() {
    P all = orders;
    orders = null;
    return all;
  }

  /** Gives {@code p} to an M that sleeps, or is about to, in {@link #awaitP}. */
  void give(M m, P p) {
    m.nextP = p;
    m.thread.wake();
  }

  /** Go ends the process here. The P waits for the next free M instead, with sysmon's help. */
  private void starve(P p, boolean spin) {
    synchronized (this) {
      if (spin) {
        spinning.decrementAndGet();
      }
      if (!stopIfStopping(p)) {
        p.link = starvedPs;
        starvedPs = p;
        starving = true;
      }
    }
    // The M in the blocking poll is free, though it is on no list.
    polling.wakeSleeperBy(0);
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
      pace.rouse();
      m.acquireP(p);
    }
    return p != null;
  }

  /** As {@link #tryAcquireP}, for an M that has seen work: it or the next M to idle will spin. */
  boolean tryAcquirePAndSpin(M m) {
    P p = takeIdlePForWork();
    if (p != null) {
      pace.rouse();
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

  /** The caller rouses sysmon, once it has let go of the lock: that may be a system call. */
  private synchronized @Nullable P takeIdleP() {
    P p = idlePs;
    if (p != null) {
      idlePs = p.link;
      idlePCount = idlePCount - 1;
      ps.idle.set(p.id, false);
    }
    return p;
  }

  private synchronized void putIdleP(P p) {
    // Runnext may hold a G for an instant: see Wakeups.offerToLentP.
    if (p.stealView.size() > 0) {
      throw new BrokenInvariant("P" + p.id + " is idled with work in its queue");
    }
    needSpinning = false;
    p.link = idlePs;
    idlePs = p;
    ps.idle.set(p.id, true);
    idlePCount = idlePCount + 1;
  }

  /** Idles the M's P, unless there is a reason to look for work again. */
  @DontInline
  synchronized boolean tryIdleP(M m) {
    if (stopping || ps.hasSharedWork()) {
      return false;
    }
    if (needSpinning && !m.spinning) {
      becomeSpinning(m);
      return false;
    }
    putIdleP(m.releaseP());
    return true;
  }

  /**
   * Go's stopm. Returns true with a P, or false if the M has been idle so long that it must end.
   */
  @DontInline
  boolean stopM(M m) {
    if (m.p != null || m.spinning) {
      throw new BrokenInvariant("M" + m.id + " stops while it spins or has a P");
    }
    synchronized (this) {
      m.nextP = takeStarvedP();
      if (m.nextP == null) {
        idleMs.push(m);
      }
    }
    if (idlesTooLong(m)) {
      if (dismiss(m)) {
        return false;
      }
      m.thread.freeCaches();
    }
    awaitP(m);
    return true;
  }

  private boolean idlesTooLong(M m) {
    long left = platform.idleThreadNanos();
    if (left == Scheduler.NEVER) {
      return false;
    }
    long deadline = clock.deadlineAfter(left);
    while (m.nextP == null) {
      m.thread.parkFor(left);
      if (m.nextP == null) {
        left = deadline - clock.now();
        if (left <= 0) {
          return true;
        }
      }
    }
    return false;
  }

  /** One M stays for each P, since the OS might refuse to make another. */
  private synchronized boolean dismiss(M m) {
    return idleMs.count() > ps.count() && idleMs.remove(m);
  }

  /** Sleeps until someone {@link #give gives} this M a P. */
  void awaitP(M m) {
    P p = m.nextP;
    while (p == null) {
      m.thread.parkFor(Scheduler.NEVER);
      p = m.nextP;
    }
    m.nextP = null;
    m.acquireP(p);
  }

  /** Whether another spinner is worth its CPU: at most one for every two busy Ps. */
  boolean maySpin() {
    return 2 * spinning.get() < ps.count() - idlePCount;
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
  @DontInline
  void handoff(P p) {
    boolean spin = false;
    boolean idled = false;
    synchronized (this) {
      if (stopIfStopping(p)) {
        return;
      }
      if (p.stealView.isEmpty() && !ps.hasSharedWork()) {
        // Others may have work to steal, and the last P must leave someone to poll.
        boolean lastP = idlePCount == ps.count() - 1;
        spin = needSpinning || (lastP && needsSleeper());
        if (spin) {
          spinning.incrementAndGet();
        } else {
          putIdleP(p);
          idled = true;
        }
      }
    }
    if (idled) {
      p.timers.unmarkIfEmpty();
      announceTimer(p.timers.wakeTime());
    } else {
      startM(p, spin);
    }
  }

  /** Whether there are descriptors or timers to watch, and no M is asleep watching them. */
  boolean needsSleeper() {
    return !polling.hasSleeper() && (polling.hasWaiters() || ps.earliestTimer() != Scheduler.NEVER);
  }

  /**
   * Whether an idle P should get an M to watch timers and descriptors, while the caller runs a G.
   * If that G is soon done, the caller will be back, and if not then sysmon will notice.
   */
  boolean needsWatcher(boolean mayRunLong) {
    if (idlePCount == 0 || polling.hasSleeper()) {
      return false;
    }
    return mayRunLong ? needsSleeper() : !sysmonWatches(ps.earliestTimer());
  }

  /** Whether sysmon will be awake by {@code deadline}, and stands in for the M in the poll. */
  boolean sysmonWatches(long deadline) {
    return !polling.hasSleeper() && deadline >= pace.wakeAt;
  }

  /** Go's wakeNetPoller: sees to it that somebody is awake at {@code deadline}. */
  void announceTimer(long deadline) {
    if (deadline == Scheduler.NEVER) {
      return;
    }
    if (idlePCount == 0) {
      pace.watchTimer(deadline);
    }
    if (!polling.wakeSleeperBy(deadline)) {
      wakeP();
    }
  }

  /** Begins a stop: Ps without an M stop at once, and the rest when they are handed off. */
  synchronized void beginStop() {
    stopping = true;
    stopWait = ps.count();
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
