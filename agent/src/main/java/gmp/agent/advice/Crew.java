package gmp.agent.advice;

import gmp.agent.base.Log;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * One pool's workers, and what they share with its {@link Foreman}. It is forgotten with the last
 * of them, so it keeps the pool reachable no longer than they do.
 */
final class Crew {
  final Object pool;
  final PoolKind kind;
  final Set<Thread> workers = ConcurrentHashMap.newKeySet();

  private final LongAdder tasksDone = new LongAdder();

  /** How many workers are still to leave. The foreman sets it, and each that leaves takes one. */
  private final AtomicInteger dismissals = new AtomicInteger();

  /** The number of workers that the foreman wants, or zero while the pool has its own way. */
  private volatile int width;

  private final AtomicBoolean recruiterPrepared = new AtomicBoolean();

  /** An unstarted thread; null while it runs, and if none can be made. */
  private volatile @Nullable Thread recruiter;

  private volatile Runnable recruiting = () -> {};
  private volatile boolean warned;

  Crew(Object pool, PoolKind kind) {
    this.pool = pool;
    this.kind = kind;
  }

  @SuppressWarnings("ReferenceEquality") // A pool's equals is the program's code.
  boolean serves(Object other) {
    return pool == other;
  }

  boolean isWidened() {
    return width > 0;
  }

  int atLeastWidth(int size) {
    return Math.max(size, width);
  }

  /** Sets the width, and has this many workers leave as they finish their tasks. */
  void resize(int newWidth, int toLeave) {
    width = newWidth;
    dismissals.set(toLeave);
  }

  boolean claimDismissal() {
    return dismissals.get() > 0 && dismissals.getAndUpdate(left -> Math.max(0, left - 1)) > 0;
  }

  boolean hasDismissals() {
    return dismissals.get() > 0;
  }

  void countTask() {
    tasksDone.increment();
  }

  long tasksDone() {
    return tasksDone.sum();
  }

  /**
   * A new thread takes its group, daemon status, priority, class loader and thread-locals from its
   * maker. So workers are added by a recruiter, which descends from the first worker, the caller.
   *
   * @param enlist makes the thread that runs it one of this crew's for the hooks
   */
  void prepareRecruiter(Runnable enlist) {
    if (recruiterPrepared.compareAndSet(false, true)) {
      recruiter = newRecruiter(enlist);
    }
  }

  private Thread newRecruiter(Runnable enlist) {
    return new Thread(() -> recruitNow(enlist), "gmp-widen-recruiter");
  }

  private void recruitNow(Runnable enlist) {
    try {
      Thread successor = newRecruiter(enlist);
      try {
        enlist.run();
        recruiting.run();
      } finally {
        recruiter = successor;
      }
    } catch (RuntimeException | Error e) {
      cannotGrow(e);
    }
  }

  boolean canRecruit() {
    return recruiter != null;
  }

  /** Has the recruiter run {@code addWorkers}. Only the foreman calls this, if it can recruit. */
  void recruit(Runnable addWorkers) {
    Thread thread = recruiter;
    if (thread != null) {
      recruiter = null;
      recruiting = addWorkers;
      try {
        thread.start();
      } catch (OutOfMemoryError refused) {
        recruiter = thread;
        throw refused;
      }
    }
  }

  /** Says so once. */
  void cannotGrow(Throwable why) {
    if (!warned) {
      warned = true;
      Log.warn("widen cannot add workers to " + this + ": " + why);
    }
  }

  @Override
  public String toString() {
    return workers.stream()
        .findAny()
        .map(worker -> "the pool of \"" + worker.getName() + "\"")
        .orElse("a pool");
  }
}
