package gmp.runtime;

import java.util.ArrayList;
import java.util.List;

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

  private final Scheduler scheduler;
  private final List<M> all = new ArrayList<>();
  private int nextId;
  private int own;
  private long retiredSyscalls;
  private long noneUntil;
  private boolean warned;

  MPool(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  synchronized List<M> all() {
    return new ArrayList<>(all);
  }

  synchronized long syscalls() {
    long total = retiredSyscalls;
    for (M m : all) {
      total += m.syscalls;
    }
    return total;
  }

  /** Starts a new M that owns {@code p}. False means that none can be had for now. */
  boolean start(P p, boolean spin) {
    long now = scheduler.now();
    int id = -1;
    synchronized (this) {
      if (now < noneUntil) {
        return false;
      }
      if (own < scheduler.config.maxThreads()) {
        own++;
        id = nextId++;
      }
    }
    if (id < 0) {
      warnOnce(AT_LIMIT);
    }
    return id >= 0 && launch(id, p, spin);
  }

  private boolean launch(int id, P p, boolean spin) {
    M m = null;
    try {
      m = allocate(id);
      m.spinning = spin;
      m.nextP = p;
      m.thread.launch();
      scheduler.count(Counter.THREADS_CREATED, 1);
      return true;
    } catch (OutOfMemoryError failure) {
      long now = scheduler.now();
      synchronized (this) {
        own--;
        noneUntil = now + REFUSAL_BACKOFF;
        if (m != null) {
          strike(m);
        }
      }
      // The program hears of a full heap by itself.
      String reason = failure.getMessage();
      if (reason != null && reason.contains(REFUSAL_MARK)) {
        warnOnce(REFUSED);
      }
      return false;
    }
  }

  private M allocate(int id) {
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
    M m = new M(nextId++);
    m.thread = thread;
    enrol(m);
    return m;
  }

  /** Forgets an M whose thread is ending. */
  synchronized void retire(M m, boolean adopted) {
    if (!adopted) {
      own--;
    }
    retiredSyscalls += m.syscalls;
    strike(m);
  }

  private synchronized void enrol(M m) {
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
      scheduler.platform.warn(message);
    } catch (OutOfMemoryError heapFull) {
      // The work goes on all the same.
    }
  }
}
