package gmp.agent.engine.continuations;

import gmp.agent.engine.Installed;
import gmp.agent.engine.ThreadLists;
import gmp.agent.jdk.Management;
import gmp.agent.jdk.MonitorUnmounts;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.Threads;
import gmp.agent.jdk.Transitions;
import gmp.agent.jdk.VirtualThreads;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Hooks for a thread's identity, life and state. */
public final class ThreadHooks {
  private static volatile @Nullable Consumer<ConvertedThread> startWatcher;
  private static volatile boolean virtualThreadsUsed;
  private static volatile boolean osThreadsBorrowed;

  private ThreadHooks() {}

  /** The body of {@code Thread.currentThread}. */
  @ForceInline
  @Hidden
  public static Thread currentThread(Thread osThread) {
    if (osThread instanceof Carrier carrier) {
      return carrier.current;
    }
    Object continuation = Threads.continuation(osThread);
    return continuation == null ? osThread : VirtualThreads.mountedOn(osThread, continuation);
  }

  /** The calling thread as the JVM knows it, which for a converted one is its shadow. */
  @ForceInline
  @Hidden
  public static Thread knownToJvm() {
    return ContinuationFiber.current() instanceof ConvertedThread caller
        ? caller.virtual
        : Thread.currentThread();
  }

  /** For JDK code that asks whether the current thread is virtual to learn whether it can move. */
  public static boolean mayChangeCarrier(Thread current) {
    return Threads.isVirtual(current) || ContinuationFiber.current() != null;
  }

  /** Instead of {@code Thread.start0}. */
  @Hidden
  public static void start(Thread thread) {
    if (!(thread instanceof Carrier)
        && Installed.engineOrNull() instanceof ContinuationsEngine engine
        && engine.converts(thread)) {
      Installed.platform().reserveStack();
      ConvertedThread converted = new ConvertedThread(thread);
      boolean announced = announce(converted);
      converted.start();
      if (!announced) {
        // A watcher that came meanwhile may have listed the threads too early to find this one.
        announce(converted);
      }
    } else {
      Threads.CALL.start0(thread);
    }
  }

  /** Has {@code watcher} hear, perhaps twice, of each converted thread as it starts. */
  public static void watchStarts(Consumer<ConvertedThread> watcher) {
    startWatcher = watcher;
  }

  static boolean announce(ConvertedThread converted) {
    Consumer<ConvertedThread> watcher = startWatcher;
    if (watcher != null) {
      watcher.accept(converted);
    }
    return watcher != null;
  }

  /** At the end of {@code VirtualThread}'s constructor. A custom scheduler keeps its threads. */
  public static void virtualThreadCreated(
      Thread virtual, Object scheduler, String name, int flags, Runnable task) {
    noteVirtualThread();
    boolean inherited = VirtualThreads.scheduler(virtual) instanceof ContinuationFiber;
    if (Installed.engineOrNull() != null
        && (inherited || VirtualThreads.usesDefaultScheduler(virtual))) {
      var unused = new VirtualThreadFiber(virtual, task);
    }
  }

  /** The same with {@code virtual=off}, where a goroutine's children belong to the JDK. */
  public static void virtualThreadLeftAlone(Thread virtual) {
    noteVirtualThread();
    if (VirtualThreads.scheduler(virtual) instanceof ContinuationFiber) {
      VirtualThreads.useDefaultScheduler(virtual);
    }
  }

  private static void noteVirtualThread() {
    if (!virtualThreadsUsed) {
      virtualThreadsUsed = true;
    }
  }

  /** Instead of freeing the caches of the OS thread as a thread exits: a carrier lives on. */
  public static void freeCachesAtExit() {
    if (ContinuationFiber.current() == null) {
      Threads.freeOsThreadCaches();
    }
  }

  /** Instead of the report that older JDKs make from inside {@code run}; a fiber makes its own. */
  @Hidden
  public static void reportStart(Thread virtual) {
    if (ContinuationFiber.of(virtual) == null) {
      Transitions.endFirstMount(virtual);
    }
  }

  /** As {@link #reportStart}. */
  @Hidden
  public static void reportEnd(Thread virtual) {
    if (ContinuationFiber.of(virtual) == null) {
      Transitions.beginLastUnmount(virtual);
    }
  }

  /** A virtual thread has made its carrier the current thread for a moment. */
  public static void switchedToCarrier(Thread virtual) {
    if (ContinuationFiber.of(virtual) == null) {
      VirtualThreads.setStandingAside(virtual, true);
    }
  }

  /** Ends what {@link #switchedToCarrier} noted. */
  public static void switchedBack(Thread any, Thread virtual) {
    VirtualThreads.setStandingAside(virtual, false);
  }

  /** Whether the thread is a live converted one. */
  public static boolean isConverted(Thread thread) {
    return ConvertedThread.of(thread) != null;
  }

  /** A converted thread is alive for exactly as long as it is linked to its fiber. */
  public static boolean alive() {
    return true;
  }

  /** Must precede {@link Management#lendOsThread}. */
  public static void expectBorrowedOsThreads() {
    osThreadsBorrowed = true;
  }

  /** At the end of {@code Thread.alive}: a thread that ends with a borrowed OS thread is dead. */
  public static boolean hasOwnOsThread(boolean hasOsThread, Thread thread) {
    return hasOsThread
        && (!osThreadsBorrowed || Threads.CALL.threadState(thread) != Thread.State.TERMINATED);
  }

  /** For a meter, as a turn ends: whether the JVM has ended it at a contended monitor. */
  public static boolean leftToEnterMonitor(ContinuationFiber fiber) {
    return Release.UNMOUNTS_AT_MONITORS
        && VirtualThreads.state(fiber.virtual) == MonitorUnmounts.BLOCKING;
  }

  /** For a meter, as a turn begins in {@code Object.wait}: whether the thread was notified. */
  public static boolean wasNotified(ContinuationFiber fiber) {
    return Release.UNMOUNTS_AT_MONITORS && Management.wasNotified(fiber.virtual);
  }

  /** At the start of {@code VirtualThread.afterYield}. */
  public static void takenOff(Thread virtual) {
    if (ContinuationFiber.of(virtual) != null) {
      MonitorUnmounts.unblockIfYielding(virtual);
    }
  }

  /** Whether gmp knows the thread's state better than the JDK. */
  public static boolean hasG(Thread thread) {
    ContinuationFiber fiber = ContinuationFiber.of(thread);
    return fiber != null
        && fiber.g() != null
        && VirtualThreads.state(fiber.virtual) != VirtualThreads.TERMINATED;
  }

  /** The state of a thread that had a G, or was converted, a moment ago. */
  public static Thread.State state(Thread thread) {
    ContinuationFiber fiber = ContinuationFiber.of(thread);
    return fiber != null
        ? fiber.state()
        : thread.isAlive() ? Thread.State.RUNNABLE : Thread.State.TERMINATED;
  }

  /** At the end of {@code VirtualThread.interrupt}. */
  public static void virtualThreadInterrupted(Thread virtual) {
    if (ContinuationFiber.of(virtual) instanceof VirtualThreadFiber fiber) {
      if (virtual == Thread.currentThread()) {
        // The JDK has set its own permit, which gmp does not use.
        Installed.scheduler().waits().givePermit(fiber);
      }
      Installed.scheduler().waits().wake(fiber);
    }
  }

  /** Keeps the name that the JVM's tools show up to date. */
  public static void renamed(Thread thread) {
    ConvertedThread converted = ConvertedThread.of(thread);
    if (converted != null) {
      Threads.setName(converted.virtual, thread.getName());
    }
  }

  /** Another thread's stack. */
  public static StackTraceElement[] stackTrace(Thread thread) {
    ConvertedThread converted = ConvertedThread.of(thread);
    return converted == null ? new StackTraceElement[0] : StackTraces.of(converted);
  }

  /** Takes the scheduler's frames off the top of a virtual thread's stack. */
  public static StackTraceElement[] trimStackTrace(StackTraceElement[] frames) {
    return StackTraces.withoutScheduler(frames);
  }

  /** The program's thread that is on an OS thread, which may be that thread itself. */
  public static @Nullable Thread runningOn(@Nullable Thread osThread) {
    Thread running = osThread instanceof Carrier carrier ? carrier.current : osThread;
    return running == null || ThreadLists.isHidden(running) ? null : running;
  }

  /** Whether this is the thread that the JDK would start only with the first virtual thread. */
  public static boolean isEarlyUnblocker(Thread osThread) {
    return !virtualThreadsUsed
        && osThread.getName().equals("VirtualThread-unblocker")
        && osThread.getClass().getName().equals("jdk.internal.misc.InnocuousThread");
  }

  /** Adds the converted threads to the result of {@code Thread.getAllStackTraces}. */
  public static Map<Thread, StackTraceElement[]> allStackTraces(
      Map<Thread, StackTraceElement[]> all) {
    if (Installed.engineOrNull() == null) {
      return all;
    }

    for (ConvertedThread converted : ConvertedThread.all()) {
      all.put(converted.thread, StackTraces.of(converted));
    }
    return all;
  }
}
