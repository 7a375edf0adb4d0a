package gmp.agent.engine.continuations;

import gmp.agent.base.Log;
import gmp.agent.engine.Engine;
import gmp.agent.engine.JvmPlatform;
import gmp.agent.engine.ThreadFiber;
import gmp.agent.jdk.AllocationCounter;
import gmp.agent.jdk.BlockedThreads;
import gmp.agent.jdk.Entrance;
import gmp.agent.jdk.Internals;
import gmp.agent.jdk.LookUps;
import gmp.agent.jdk.MonitorUnmounts;
import gmp.agent.jdk.NativeStack;
import gmp.agent.jdk.OsUsage;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.StackReserve;
import gmp.agent.jdk.StackWalks;
import gmp.agent.jdk.Threads;
import gmp.agent.jdk.Throwables;
import gmp.agent.jdk.Transitions;
import gmp.agent.jdk.VirtualThreads;
import gmp.agent.jdk.internal.vm.Continuation;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.agent.jdk.internal.vm.annotation.Stable;
import gmp.agent.options.Options;
import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The engine that gives cheap threads: see the package's overview. */
public final class ContinuationsEngine extends Engine {

  /**
   * Whether no turn may take the short way, unreported and in the state PINNED: a debugger or a
   * profiler may be listening, or the JDK asserts that state. Set before any G starts.
   */
  static boolean reportsEveryTurn;

  /** The stack that a G may keep on the heap. Set before any G starts. */
  static long stackLimit;

  private final List<Class<?>> classes;
  @Stable private final boolean locksNativeCallers;

  /** The classes are this engine's, which are initialized before any G can need one. */
  public ContinuationsEngine(Options options, List<Class<?>> classes) {
    super(options);
    locksNativeCallers = options.lockNative();
    this.classes = classes;
  }

  @Override
  public String name() {
    return "continuations";
  }

  @Override
  public List<Class<?>> prepare(Instrumentation instrumentation) {
    Internals.initialize(
        List.of(
            Continuation.class,
            Threads.class,
            Throwables.class,
            VirtualThreads.class,
            Transitions.class,
            StackWalks.class,
            BlockedThreads.class,
            Entrance.class,
            NativeStack.class,
            StackReserve.class));
    if (Release.UNMOUNTS_AT_MONITORS) {
      Internals.initialize(List.of(MonitorUnmounts.class));
    }
    LookUps.proveForContinuations();
    Internals.initialize(classes);
    return StaleCode.find(instrumentation);
  }

  @Override
  public boolean readsOsUsage() {
    return true;
  }

  @Override
  protected JvmPlatform patched() {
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
    }
    return new CarrierPlatform(stackLimit, options.limitsThreads());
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
  public void beforeNative() {
    if (locksNativeCallers) {
      OsStateHooks.runningNativeCode();
    }
  }

  @Override
  public void go(String name, Runnable task) {
    GoFiber.start(name, task);
  }

  @Override
  @ForceInline
  public @Nullable ThreadFiber fiberOf(Thread thread) {
    return ContinuationFiber.of(thread);
  }

  @Override
  @ForceInline
  public @Nullable ThreadFiber currentFiber() {
    return ContinuationFiber.current();
  }

  @Override
  public boolean isHidden(Thread osThread) {
    return osThread instanceof Carrier || ThreadHooks.isEarlyUnblocker(osThread);
  }

  @Override
  public List<Thread> unlistedThreads() {
    List<Thread> threads = new ArrayList<>();
    for (ConvertedThread converted : ConvertedThread.all()) {
      if (!(converted instanceof MainThread)) {
        threads.add(converted.thread);
      }
    }
    return threads;
  }

  @Override
  public void osThreadUnparked(@Nullable Object thread) {
    MainThread.unparked(thread);
  }

  @Override
  public void osThreadParked() {
    MainThread.parked();
  }
}
