package gmp.runtime;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

/** A platform of plain threads that a test can inspect and end. A subclass supplies time. */
abstract class TestPlatform implements Platform {
  private static final long STACK_BYTES = 256 * 1024;

  /** A place for one thread at a time to wait. Opening it ends the present or next wait. */
  interface Gate {
    void await(long nanos);

    void open();
  }

  /** Unwinds the threads of a platform whose test is over. */
  static final class Closed extends Error {
    private static final long serialVersionUID = 1;
  }

  /** An OS thread as the scheduler knows it. A fiber's thread stands in for it while it runs. */
  final class Carrier implements OsThread {
    private final String name;
    private final Runnable body;
    private final long id = lastId.incrementAndGet();
    private final Gate bed = newGate();
    volatile M m;
    final AtomicInteger parks = new AtomicInteger();
    volatile boolean blocked;
    volatile boolean ended;

    /** The CPU clock's reading while the thread sleeps in the kernel; else negative. */
    private volatile long cpuAsleep = -1;

    private volatile long slept;

    /** Runs on sysmon's thread as that asks whether this one is blocked. */
    volatile Runnable onInspection = () -> {};

    Carrier(String name, M m, Runnable body) {
      this.name = name;
      this.m = m;
      this.body = body;
    }

    @Override
    public void launch() {
      point();
      if (m != null && !current.get().name.equals("gmp-sysmon")) {
        fail(new AssertionError(name + " inherits the state of " + current.get().name));
      }
      if (m != null && refuseThreads) {
        refusals.incrementAndGet();
        throw new OutOfMemoryError(refusal);
      }
      startActor(
          name,
          () -> {
            current.set(this);
            body.run();
            ended = true;
          });
      point();
    }

    @Override
    public void parkFor(long nanos) {
      if (current.get() != this) {
        fail(new AssertionError(name + " was put to sleep by another thread"));
      }
      parks.incrementAndGet();
      if (parksStopCpuClocks && cpuAsleep < 0) {
        sleepInKernel(() -> bed.await(nanos));
      } else {
        bed.await(nanos);
      }
    }

    @Override
    public void wake() {
      if (m != null) {
        wakesOfMs.incrementAndGet();
      }
      bed.open();
    }

    @Override
    public void freeCaches() {
      cachesFreed.incrementAndGet();
    }

    @Override
    public long id() {
      return id;
    }

    /** Runs {@code wait} with the thread's CPU clock stopped. */
    void sleepInKernel(Runnable wait) {
      cpuAsleep = nanoTime() - slept;
      wait.run();
      slept = nanoTime() - cpuAsleep;
      cpuAsleep = -1;
    }

    @Override
    public long cpuNanos() {
      long stopped = cpuAsleep;
      return !hasCpuClocks ? -1 : stopped >= 0 ? stopped : nanoTime() - slept;
    }

    @Override
    public boolean sleepsInKernel(boolean ifUnknown) {
      point();
      return cpuAsleep >= 0;
    }

    @Override
    public boolean isBlocked() {
      point();
      onInspection.run();
      return blocked;
    }
  }

  @SuppressWarnings("ThreadLocalUsage") // Each platform has threads of its own.
  final ThreadLocal<Carrier> current = new ThreadLocal<>();

  final List<String> warnings = new CopyOnWriteArrayList<>();
  final AtomicInteger refusals = new AtomicInteger();
  final AtomicInteger wakesOfMs = new AtomicInteger();
  volatile boolean refuseThreads;
  final AtomicInteger threadsMade = new AtomicInteger();
  volatile boolean heapFull;

  /** More than any test has Ps, unless it says otherwise. */
  volatile int cpus = Config.MAX_PROCS;

  volatile boolean hasCpuClocks;
  volatile boolean parksStopCpuClocks;
  volatile int spareMs;
  volatile int extraThreads;
  volatile long idleThreadNanos = Scheduler.NEVER;
  final AtomicInteger cachesFreed = new AtomicInteger();
  volatile String refusal = "unable to create native thread";
  volatile long armedThreads;
  private final AtomicInteger lastId = new AtomicInteger();
  volatile boolean checksComing;
  final AtomicInteger checkRequests = new AtomicInteger();

  private final Queue<Thread> threads = new ConcurrentLinkedQueue<>();
  private final AtomicReference<Throwable> failure = new AtomicReference<>();
  private volatile boolean closed;

  abstract Gate newGate();

  /** Starts something that runs beside its caller. */
  abstract void startActor(String name, Runnable body);

  /** Lets time pass without telling the scheduler, as computing or a system call does. */
  abstract void pause(long nanos);

  /** A moment at which another thread may get ahead of the caller. */
  abstract void point();

  /** Hears which scheduler this platform serves, before that starts. */
  void serve(Scheduler scheduler) {}

  /** Hears of the first failure, on the thread where it happened. */
  void failed() {}

  /** Starts a thread that ends with the platform, and whose failure is the test's. */
  final void startThread(String name, Runnable body) {
    Thread thread = new Thread(null, body, name, STACK_BYTES);
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((dead, cause) -> fail(cause));
    threads.add(thread);
    thread.start();
  }

  final void take(Semaphore baton) {
    try {
      checkOpen();
      baton.acquire();
    } catch (InterruptedException closing) {
      throw new Closed();
    }
  }

  final void checkOpen() {
    if (closed) {
      throw new Closed();
    }
  }

  final void fail(Throwable cause) {
    if (!closed && failure.compareAndSet(null, cause)) {
      failed();
    }
  }

  /** The first thing that went wrong on any thread, or null. */
  final Throwable failure() {
    return failure.get();
  }

  final void close() {
    closed = true;
    threads.forEach(Thread::interrupt);
  }

  @Override
  public final Carrier newThread(String name, M m, Runnable body) {
    point();
    if (heapFull) {
      throw new OutOfMemoryError("Java heap space");
    }
    threadsMade.incrementAndGet();
    return new Carrier(name, m, body);
  }

  @Override
  public final int extraThreads() {
    return extraThreads;
  }

  @Override
  public final long idleThreadNanos() {
    return idleThreadNanos;
  }

  @Override
  public final int usableCpus() {
    return cpus;
  }

  @Override
  public final int spareMs() {
    return spareMs;
  }

  @Override
  public final M currentM() {
    point();
    Carrier carrier = current.get();
    return carrier == null ? null : carrier.m;
  }

  @Override
  public final void reserveStack() {
    point();
  }

  @Override
  public final void enter() {
    point();
  }

  @Override
  public final void leave() {
    point();
  }

  @Override
  public final void yieldCpu() {
    pause(20_000);
  }

  @Override
  public final boolean wakeChecks(boolean urgent) {
    checkRequests.incrementAndGet();
    return checksComing;
  }

  @Override
  public final void armChecks(long threads) {
    point();
    armedThreads = threads;
  }

  @Override
  public final void warn(String message) {
    point();
    warnings.add(message);
  }

  @Override
  public final void halt(String report) {
    fail(new AssertionError(report));
  }
}
