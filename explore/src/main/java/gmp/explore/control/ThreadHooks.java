package gmp.explore.control;

import static gmp.explore.jdk.Internals.U;
import static gmp.explore.jdk.Internals.call;
import static gmp.explore.jdk.Internals.method;

import gmp.explore.jdk.Internals;
import gmp.explore.jdk.Threads;
import java.lang.invoke.MethodHandle;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** What the JDK calls in place of the JVM's threads. Any thread that is no G gets the JVM's. */
public final class ThreadHooks {
  private static final Site STARTED = Site.of(Op.WAKE, "started");
  private static final Site UNPARK = Site.of(Op.WAKE, "unpark");
  private static final Site PARK = Site.of(Op.WAIT, "park");
  private static final Site SLEEP = Site.of(Op.WAIT, "sleep");
  private static final Site YIELD = Site.of(Op.YIELD, "yield");

  private static final MethodHandle START = method(Thread.class, "start0");
  private static final MethodHandle INTERRUPT = method(Thread.class, "interrupt0");
  private static final MethodHandle REAL_SLEEP = method(Thread.class, "sleepNanos0", long.class);
  private static final MethodHandle THREADS = method(Thread.class, "getThreads");
  private static final MethodHandle NEXT_ID =
      method(Internals.type("java.lang.Thread$ThreadIdentifiers"), "next");

  /** The schedule for which the exploring thread, outside any G, is making a thread. */
  private static @Nullable JdkState making;

  private static @Nullable Thread maker;

  private ThreadHooks() {}

  /** Makes a thread that the JVM would make, with an id from {@code state}. */
  static Thread newThread(JdkState state, String name, Runnable task) {
    making = state;
    maker = Thread.currentThread();
    try {
      return new Thread(task, name);
    } finally {
      making = null;
    }
  }

  /** A thread that the JDK starts as it initializes is the JDK's for good, and is no G. */
  public static void start(Thread thread) {
    G g = G.unsealed();
    if (g == null) {
      startOsThread(thread);
    } else {
      g.schedule.add(thread);
      step(g, STARTED, thread);
    }
  }

  static void startOsThread(Thread thread) {
    call(START, thread);
  }

  public static long nextId() {
    G g = G.unsealed();
    JdkState state = g != null ? g.schedule.jdk : maker == Thread.currentThread() ? making : null;
    return state == null ? (long) call(NEXT_ID) : state.nextThreadId();
  }

  /** Not 0 if the thread is alive. */
  public static long osThread(Thread thread) {
    return Threads.osThread(thread) | (Threads.status(thread) & Threads.ALIVE);
  }

  /** False makes the JDK build a virtual thread on {@link #start}, like any other. */
  public static boolean hasContinuations() {
    return false;
  }

  /** The live platform threads. */
  public static Thread[] threads() {
    G g = G.self();
    if (g == null) {
      return (Thread[]) call(THREADS);
    }
    List<Thread> live = new ArrayList<>();
    for (G other : g.schedule.threads()) {
      if (!other.ended && !Threads.isVirtual(other.thread)) {
        live.add(other.thread);
      }
    }
    return live.toArray(new Thread[0]);
  }

  /** The thread's interrupt status has just been set. */
  public static void interrupt(Thread thread) {
    G g = G.self();
    G target = g == null ? null : g.schedule.find(thread);
    if (target == null) {
      call(INTERRUPT, thread);
    } else if (target.wait != Wait.MONITOR && target.wait != Wait.INITIALIZER) {
      target.schedule.wake(target);
    }
  }

  public static void park(Object unsafe, boolean absolute, long time) {
    G g = G.self();
    if (g == null) {
      U.park(absolute, time);
      return;
    }
    Clock clock = g.schedule.clock;
    long nanos =
        absolute
            ? TimeUnit.MILLISECONDS.toNanos(Math.max(0, time) - ClockHooks.toMillis(clock.now))
            : time;
    boolean untimed = !absolute && time == 0;
    if (g.permit || Threads.isInterrupted(g.thread) || (!untimed && nanos <= 0)) {
      step(g, PARK, null);
    } else {
      g.schedule.block(g, Wait.PARK, PARK, g.thread, untimed ? Clock.NEVER : clock.after(nanos));
    }
    g.permit = false;
  }

  public static void unpark(Object unsafe, Object thread) {
    G g = G.self();
    G target = g == null ? null : g.schedule.find(thread);
    if (g == null || target == null) {
      U.unpark(thread);
      return;
    }
    step(g, UNPARK, thread);
    if (target.wait != Wait.SOCKET) {
      target.permit = true;
    }
    if (target.wait == Wait.PARK || target.wait == Wait.SOCKET) {
      g.schedule.wake(target);
    }
  }

  public static void sleep(long nanos) throws InterruptedException {
    G g = G.self();
    if (g == null) {
      call(REAL_SLEEP, nanos);
      return;
    }
    checkInterrupt("sleep interrupted");
    if (nanos == 0) {
      step(g, YIELD, null);
    } else {
      g.schedule.block(g, Wait.SLEEP, SLEEP, null, g.schedule.clock.after(nanos));
    }
    checkInterrupt("sleep interrupted");
  }

  /** {@code Thread.yield} and {@code Thread.onSpinWait}. */
  public static void giveWay() {
    G g = G.unsealed();
    if (g != null) {
      g.schedule.step(g, YIELD, null, true);
    }
  }

  /** {@code ReferenceQueue.remove}. The collector is not under control, so it wakes nobody. */
  public static @Nullable Reference<?> remove(ReferenceQueue<?> queue, long millis)
      throws InterruptedException {
    if (G.self() == null || millis < 0) {
      return queue.remove(millis);
    }
    Reference<?> reference = queue.poll();
    if (reference == null) {
      sleep(millis == 0 ? Long.MAX_VALUE : TimeUnit.MILLISECONDS.toNanos(millis));
    }
    return reference;
  }

  public static @Nullable Reference<?> remove(ReferenceQueue<?> queue) throws InterruptedException {
    return remove(queue, 0);
  }

  /** The JDK keeps some state on a virtual thread's carrier, and all Gs have the same one. */
  public static Thread carrier(Object access) {
    return Thread.currentThread();
  }

  static void checkInterrupt(@Nullable String message) throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException(message);
    }
  }

  private static void step(G g, Site site, @Nullable Object target) {
    if (g.seals == 0 && !g.quiet) {
      g.schedule.step(g, site, target, true);
    }
  }
}
