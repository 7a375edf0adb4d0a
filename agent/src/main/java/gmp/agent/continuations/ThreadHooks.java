package gmp.agent.continuations;

import gmp.agent.Engine;
import gmp.agent.jdk.Management;
import gmp.agent.jdk.MonitorUnmounts;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.Threads;
import gmp.agent.jdk.VirtualThreads;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Hooks for a thread's identity, life and state. */
public final class ThreadHooks {
  /** The thread that the program knows as main. */
  public static final Thread LAUNCHER = Thread.currentThread();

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
    return Strand.current() instanceof ConvertedThread caller
        ? caller.virtual
        : Thread.currentThread();
  }

  /** For JDK code that asks whether the current thread is virtual to learn whether it can move. */
  public static boolean mayChangeCarrier(Thread current) {
    return Threads.isVirtual(current) || Strand.current() != null;
  }

  /** Instead of {@code Thread.start0}. */
  @Hidden
  public static void start(Thread thread) {
    if (!(thread instanceof Carrier)
        && Engine.installedOrNull() instanceof ContinuationsEngine engine
        && engine.converts(thread)) {
      engine.reserveStack();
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
    boolean inherited = VirtualThreads.scheduler(virtual) instanceof Strand;
    if (Engine.installedOrNull() != null
        && (inherited || VirtualThreads.usesDefaultScheduler(virtual))) {
      var unused = new VirtualStrand(virtual, task);
    }
  }

  /** The same with {@code virtual=off}, where a goroutine's children belong to the JDK. */
  public static void virtualThreadLeftAlone(Thread virtual) {
    noteVirtualThread();
    if (VirtualThreads.scheduler(virtual) instanceof Strand) {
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
    if (Strand.current() == null) {
      Threads.freeOsThreadCaches();
    }
  }

  /** Instead of the report that older JDKs make from inside {@code run}; a strand makes its own. */
  @Hidden
  public static void reportStart(Thread virtual) {
    if (Strand.of(virtual) == null) {
      VirtualThreads.CALL.notifyJvmtiStart(virtual);
    }
  }

  /** As {@link #reportStart}. */
  @Hidden
  public static void reportEnd(Thread virtual) {
    if (Strand.of(virtual) == null) {
      VirtualThreads.CALL.notifyJvmtiEnd(virtual);
    }
  }

  /** A virtual thread has made its carrier the current thread for a moment. */
  public static void switchedToCarrier(Thread virtual) {
    if (Strand.of(virtual) == null) {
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

  /** A converted thread is alive for exactly as long as it is linked to its strand. */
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
  public static boolean leftToEnterMonitor(Strand strand) {
    return Release.UNMOUNTS_AT_MONITORS
        && VirtualThreads.state(strand.virtual) == MonitorUnmounts.BLOCKING;
  }

  /** For a meter, as a turn begins in {@code Object.wait}: whether the thread was notified. */
  public static boolean wasNotified(Strand strand) {
    return Release.UNMOUNTS_AT_MONITORS && Management.wasNotified(strand.virtual);
  }

  /** Whether gmp knows the thread's state better than the JDK. */
  public static boolean hasG(Thread thread) {
    Strand strand = Strand.of(thread);
    return strand != null
        && strand.g() != null
        && VirtualThreads.state(strand.virtual) != VirtualThreads.TERMINATED;
  }

  /** The state of a thread that had a G, or was converted, a moment ago. */
  public static Thread.State state(Thread thread) {
    Strand strand = Strand.of(thread);
    return strand != null
        ? strand.state()
        : thread.isAlive() ? Thread.State.RUNNABLE : Thread.State.TERMINATED;
  }

  /** In {@code Thread.interrupt}, once the status is set. */
  public static void interrupted(Thread thread) {
    ConvertedThread converted = ConvertedThread.of(thread);
    if (converted != null) {
      converted.interrupted();
    }
  }

  /** At the end of {@code VirtualThread.interrupt}. */
  public static void virtualThreadInterrupted(Thread virtual) {
    if (Strand.of(virtual) instanceof VirtualStrand strand) {
      if (virtual == Thread.currentThread()) {
        // The JDK has set its own permit, which gmp does not use.
        Strand.scheduler().waits().givePermit(strand);
      }
      Strand.scheduler().waits().wake(strand);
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

  /** The JVM's platform threads, with the converted ones and without gmp's own. */
  public static Thread[] allThreads(Thread[] osThreads) {
    if (Engine.installedOrNull() == null) {
      return osThreads;
    }
    List<Thread> all = withoutHidden(osThreads);
    for (ConvertedThread converted : ConvertedThread.all()) {
      if (!(converted instanceof MainThread)) {
        all.add(converted.thread);
      }
    }
    return all.toArray(new Thread[0]);
  }

  /** The OS threads that are the program's or the JDK's. */
  public static List<Thread> withoutHidden(Thread[] osThreads) {
    List<Thread> kept = new ArrayList<>(osThreads.length);
    for (Thread thread : osThreads) {
      if (!isHidden(thread)) {
        kept.add(thread);
      }
    }
    return kept;
  }

  /** The program's thread that is on an OS thread, which may be that thread itself. */
  public static @Nullable Thread runningOn(@Nullable Thread osThread) {
    Thread running = osThread instanceof Carrier carrier ? carrier.current : osThread;
    return running == null || isHidden(running) ? null : running;
  }

  /** Whether an OS thread is there only because of gmp. */
  public static boolean isHidden(Thread osThread) {
    return osThread instanceof Carrier || isEarlyUnblocker(osThread);
  }

  /** Whether this is the thread that the JDK would start only with the first virtual thread. */
  public static boolean isEarlyUnblocker(Thread osThread) {
    return !virtualThreadsUsed
        && osThread.getName().equals("VirtualThread-unblocker")
        && osThread.getClass().getName().equals("jdk.internal.misc.InnocuousThread");
  }

  /** As {@link #allThreads}, with their stacks. */
  public static Map<Thread, StackTraceElement[]> allStackTraces(
      Map<Thread, StackTraceElement[]> all) {
    if (Engine.installedOrNull() == null) {
      return all;
    }
    for (Iterator<Thread> threads = all.keySet().iterator(); threads.hasNext(); ) {
      if (isHidden(threads.next())) {
        threads.remove();
      }
    }
    for (ConvertedThread converted : ConvertedThread.all()) {
      all.put(converted.thread, StackTraces.of(converted));
    }
    return all;
  }
}
