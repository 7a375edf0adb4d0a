package gmp.runtime;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes Ms within the thread limit, and knows them all. Go's newm, checkmcount and allm. */
final class MPool {
  /** How long to do without new Ms after one could not be had. */
  private static final long REFUSAL_BACKOFF = 100_000_000;

  // Made in advance, as a literal would be only at its first use, in a heap that may be full.
  private static final String AT_LIMIT =
      String.valueOf(
          "the limit of maxthreads OS threads is reached; work waits for one to be free");
  private static final String REFUSED =
      String.valueOf("the OS refused another thread; work waits for one to be free");

  /** In the JVM's message when the OS refuses a thread, and not when the heap is full. */
  private static final String REFUSAL_MARK = String.valueOf("thread");

  /** How long sysmon leaves the spares alone after it found no memory for one. */
  private static final long RESTOCK_BACKOFF = 10_000_000_000L;

  private final Config config;
  private final Platform platform;
  private final Clock clock;
  private final Telemetry telemetry;
  private final Processors ps;
  private final ScheduleLoop loop;
  private final Faults faults;

  private final ArrayList<M> all = new ArrayList<>();

  /** Ms with unstarted threads. Unlike heap that was set aside, the program cannot use them up. */
  private @Nullable M spares;

  private volatile int spareCount;

  /** Belongs to sysmon. */
  private long noRestockUntil;

  /**
   * A started M that is kept for the OS's next refusal. By then the others may all be blocked at a
   * monitor whose owner needs one. Writer: sysmon.
   */
  private volatile @Nullable M standby;

  private int nextId;

  private long retiredSyscalls;

  /** The Ms that count toward the thread limit. Written under the lock. */
  private volatile int own;

  /** Whether the next M may well be denied. Written under the lock. */
  private volatile boolean scarce;

  /** Whether the world is stopping, which detached Gs must hear of too. Writer: sysmon. */
  boolean recallsDetached;

  private long noneUntil;
  private boolean warned;

  MPool(
      Config config,
      Platform platform,
      Clock clock,
      Telemetry telemetry,
      Processors ps,
      ScheduleLoop loop,
      Faults faults) {
    this.config = config;
    this.platform = platform;
    this.clock = clock;
    this.telemetry = telemetry;
    this.ps = ps;
    this.loop = loop;
    this.faults = faults;
  }

  int count() {
    return own;
  }

  boolean isScarce() {
    return scarce;
  }

  synchronized List<M> all() {
    return new ArrayList<>(all);
  }

  /** The M at a place in the table, or null past its end. An M may move as another ends. */
  synchronized @Nullable M get(int slot) {
    return slot < all.size() ? all.get(slot) : null;
  }

  synchronized long syscalls() {
    long total = retiredSyscalls;
    for (M m : all) {
      total += m.syscalls;
    }
    return total;
  }

  /** A number that changes whenever a detached G ends a wait. */
  synchronized long detachedWaits() {
    long total = 0;
    for (M m : all) {
      total += m.detachedWaits;
    }
    return total;
  }

  /** Whether the G on this M would give way if it met an armed check. */
  boolean isOverrun(M m) {
    G g = m.runningG();
    boolean detached =
        (m.dedicated && m.p == null && !m.adrift) || m.detachedUntil > clock.coarseNow;
    return g != null
        && g.state() == GState.RUNNING
        && m.mustYield()
        && (!detached || recallsDetached || m.meter.recalled);
  }

  /** A hint that {@link #overruns} would find some. Allocates nothing. */
  synchronized boolean anyOverruns() {
    for (int i = 0; i < all.size(); i++) {
      if (isOverrun(all.get(i))) {
        return true;
      }
    }
    return false;
  }

  /** The Gs that compute on, although they have been asked for their Ps or have lost them. */
  synchronized List<Overrun> overruns() {
    List<Overrun> found = new ArrayList<>();
    for (int i = 0; i < all.size(); i++) {
      M m = all.get(i);
      G g = m.curG;
      Fiber fiber = g == null ? null : g.fiber;
      if (g != null && fiber != null && isOverrun(m)) {
        found.add(new Overrun(this, m, g, fiber));
      }
    }
    return found;
  }

  /** For sysmon: starts a new M that owns {@code p}. False means that none can be had for now. */
  boolean start(P p, boolean spin) {
    long now = clock.now();
    long limit = limit();
    int id = -1;
    synchronized (this) {
      if (now < noneUntil) {
        return false;
      }
      if (own < limit) {
        own = own + 1;
        id = nextId++;
      }
      scarce = isNear(limit);
    }
    if (id < 0) {
      warnOnce(AT_LIMIT);
    }
    return id >= 0 && launch(id, p, spin);
  }

  private long limit() {
    return (long) config.maxThreads() + platform.extraThreads();
  }

  /** Early, so that the Gs which are running now can still be given an M to wait on. */
  private boolean isNear(long limit) {
    return own + 2L * ps.count() > limit;
  }

  private boolean launch(int id, P p, boolean spin) {
    M m = null;
    try {
      m = allocate(id);
      m.spinning = spin;
      m.nextP = p;
      m.thread.launch();
      telemetry.count(null, Counter.THREADS_CREATED, 1);
      return true;
    } catch (OutOfMemoryError failure) {
      long now = clock.now();
      synchronized (this) {
        own = own - 1;
        scarce = true;
        noneUntil = now + REFUSAL_BACKOFF;
        if (m != null) {
          strike(m);
        }
      }
      // The program hears of a full heap by itself.
      String reason = failure.getMessage();
      if (reason != null && reason.contains(REFUSAL_MARK)) {
        warnOnce(REFUSED);
        return callStandby(id, p, spin);
      }
      return false;
    }
  }

  boolean hasStandby() {
    return standby != null;
  }

  private boolean callStandby(int id, P p, boolean spin) {
    M m = standby;
    if (m == null) {
      return false;
    }
    standby = null;
    synchronized (this) {
      own = own + 1;
      m.id = id;
      enrol(m);
    }
    telemetry.count(null, Counter.THREADS_CREATED, 1);
    m.spinning = spin;
    m.nextP = p;
    m.thread.wake();
    return true;
  }

  private M allocate(int id) {
    while (true) {
      try {
        M m = withThread(new M(id), "gmp-m-" + id);
        enrol(m);
        return m;
      } catch (OutOfMemoryError heapFull) {
        if (!platform.releaseHeapReserve()) {
          return enrolSpare(id, heapFull);
        }
      }
    }
  }

  private M withThread(M m, String name) {
    Runnable life =
        new Runnable() {
          @Override
          public void run() {
            try {
              loop.run(m);
              retire(m, false);
            } catch (Throwable failure) {
              throw faults.fatal(failure);
            }
          }
        };
    m.thread = platform.newThread(name, m, life);
    return m;
  }

  private synchronized M enrolSpare(int id, OutOfMemoryError heapFull) {
    M m = spares;
    if (m == null) {
      throw heapFull;
    }
    spares = m.link;
    spareCount = spareCount - 1;
    m.id = id;
    enrol(m);
    return m;
  }

  /** For sysmon: prepares for a full heap, where each waiting G needs an M, and for a refusal. */
  void restock(long now) {
    platform.keepHeapReserve();
    try {
      while (spareCount < platform.spareMs() && now >= noRestockUntil) {
        addSpare(withThread(new M(-1 - spareCount), "gmp-m-spare"));
      }
      if (standby == null && spareCount > 0 && !scarce && now >= noRestockUntil) {
        M m = withThread(new M(Integer.MIN_VALUE), "gmp-standby");
        m.thread.launch();
        standby = m;
      }
    } catch (OutOfMemoryError heapFull) {
      noRestockUntil = now + RESTOCK_BACKOFF;
    }
  }

  private synchronized void addSpare(M m) {
    all.ensureCapacity(all.size() + spareCount + 1);
    m.link = spares;
    spares = m;
    spareCount = spareCount + 1;
  }

  /** Makes an M of a thread that exists already. It does not count toward the thread limit. */
  synchronized M adopt(OsThread thread) {
    M m = new M(nextId++);
    m.thread = thread;
    enrol(m);
    return m;
  }

  /** Forgets an M whose thread is ending. */
  synchronized void retire(M m, boolean adopted) {
    if (!adopted) {
      own = own - 1;
      scarce = isNear(limit());
    }
    retiredSyscalls += m.syscalls;
    strike(m);
  }

  private synchronized void enrol(M m) {
    all.ensureCapacity(all.size() + spareCount + 1);
    m.slot = all.size();
    all.add(m);
  }

  private void strike(M m) {
    M last = all.remove(all.size() - 1);
    if (last != m) {
      last.slot = m.slot;
      all.set(m.slot, last);
    }
  }

  private void warnOnce(String message) {
    synchronized (this) {
      if (warned) {
        return;
      }
      warned = true;
    }
    try {
      platform.warn(message);
    } catch (OutOfMemoryError heapFull) {
      // The work goes on all the same.
    }
  }
}
