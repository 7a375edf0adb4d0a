package gmp.agent.continuations;

import gmp.agent.Engine;
import gmp.agent.Log;
import gmp.agent.hooks.Census;
import gmp.agent.jdk.AllocationCounter;
import gmp.agent.jdk.Entrance;
import gmp.agent.jdk.Internals;
import gmp.agent.jdk.LookUps;
import gmp.agent.jdk.MonitorUnmounts;
import gmp.agent.jdk.NativeStack;
import gmp.agent.jdk.OsUsage;
import gmp.agent.jdk.PinnedEvents;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.StackReserve;
import gmp.agent.jdk.Threads;
import gmp.agent.jdk.Throwables;
import gmp.agent.jdk.VirtualThreads;
import gmp.agent.jdk.internal.vm.Continuation;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.agent.monitoring.MonitoringHooks;
import gmp.agent.options.Options;
import gmp.agent.patch.PatchTable;
import gmp.runtime.M;
import gmp.runtime.OsThread;
import java.lang.instrument.Instrumentation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The engine that gives cheap threads: see the package's overview. */
public final class ContinuationsEngine extends Engine {
  /** An M's own frames and the scheduler's reserve, so that a G gets a whole default stack. */
  private static final long STACK_OVERHEAD = 64 * 1024;

  private static final int SPARE_MS = 32;

  /**
   * Longer than the gaps in a server's traffic. Making an M again takes a tenth of a millisecond.
   */
  private static final long IDLE_M_NANOS = 5_000_000_000L;

  /**
   * Whether no turn may take the short way, unreported and in the state PINNED: a debugger or a
   * profiler may be listening, or the JDK asserts that state. Set before any G starts.
   */
  static boolean reportsEveryTurn;

  /** The stack that a G may keep on the heap. Set before any G starts. */
  static long stackLimit;

  private final List<Class<?>> classes;

  /** The classes are this package's, which are initialized before any G can need one. */
  public ContinuationsEngine(Options options, List<Class<?>> classes) {
    super(options);
    this.classes = classes;
  }

  @Override
  public String name() {
    return "continuations";
  }

  @Override
  protected List<Class<?>> prepare(PatchTable table, Instrumentation instrumentation) {
    Internals.initialize(
        List.of(
            Continuation.class,
            Threads.class,
            Throwables.class,
            VirtualThreads.class,
            Entrance.class,
            NativeStack.class,
            StackReserve.class));
    if (Release.UNMOUNTS_AT_MONITORS) {
      Internals.initialize(List.of(MonitorUnmounts.class));
    }
    LookUps.proveForContinuations();
    Internals.initialize(classes);
    JdkPatches.addTo(table, options);
    MonitoringHooks.addTo(table);
    return StaleCode.find(instrumentation);
  }

  @Override
  protected boolean readsOsUsage() {
    return true;
  }

  @Override
  protected void patched() {
    reportsEveryTurn = VirtualThreads.hasAssertions();
    for (String argument : Internals.jvmArguments()) {
      reportsEveryTurn |=
          argument.startsWith("-agentlib:")
              || argument.startsWith("-agentpath:")
              || argument.startsWith("-Xrun");
    }
    stackLimit = policy.defaultStackSize();
    VirtualThreads.initialize();
    if (OsUsage.isEnabled()) {
      Internals.initialize(List.of(AllocationCounter.class));
      if (options.exactUsage()) {
        MonitoringHooks.meterEveryThread();
      }
    }
  }

  boolean converts(Thread thread) {
    return policy.converts(thread, Threads.task(thread), Threads.stackSize(thread));
  }

  @Override
  @Hidden
  protected boolean runMain(
      Class<?> owner, String descriptor, @Nullable Object receiver, String @Nullable [] args) {
    if (OsStateHooks.launcherHasState()) {
      Log.detail("thread \"main\" is left alone: it ran native code before its main method");
      return false;
    }
    MainThread main = new MainThread(owner, descriptor, receiver, args);
    ThreadHooks.announce(main);
    main.runAndWait();
    return true;
  }

  @Override
  protected void beforeNative() {
    if (options.lockNative()) {
      OsStateHooks.runningNativeCode();
    }
  }

  @Override
  public void prepareToRecord() {
    Internals.initialize(List.of(PinnedEvents.class));
  }

  @Override
  public void go(String name, Runnable task) {
    Goroutine.start(name, task);
  }

  @Override
  public OsThread newThread(String name, @Nullable M m, Runnable body) {

    return Carrier.daemon(name, m, body, policy.defaultStackSize() + STACK_OVERHEAD);
  }

  @Override
  public long idleThreadNanos() {
    return IDLE_M_NANOS;
  }

  /** Without gmp each converted thread would have an OS thread, and it may need one to wait on. */
  @Override
  public int extraThreads() {
    return options.limitsThreads() ? 0 : Census.live();
  }

  @Override
  public int spareMs() {
    return SPARE_MS;
  }

  @Override
  @ForceInline
  public @Nullable M currentM() {
    Carrier carrier = Carrier.beneathCaller();
    return carrier == null ? null : carrier.m;
  }

  @Override
  public void enter() {
    if (Release.UNMOUNTS_AT_MONITORS) {
      Continuation.pin();
    }
  }

  @Override
  public void leave() {
    if (Release.UNMOUNTS_AT_MONITORS) {
      Continuation.unpin();
    }
  }

  @Override
  public void yieldCpu() {
    Threads.CALL.yield0();
  }
}
