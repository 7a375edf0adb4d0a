package gmp.agent;

import gmp.agent.bridge.Checks;
import gmp.agent.hooks.GoroutineThread;
import gmp.agent.hooks.ThreadPolicy;
import gmp.agent.jdk.StackReserve;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.agent.jdk.internal.vm.annotation.Stable;
import gmp.agent.options.Options;
import gmp.agent.patch.JdkPatcher;
import gmp.agent.patch.PatchTable;
import gmp.runtime.Config;
import gmp.runtime.M;
import gmp.runtime.Platform;
import gmp.runtime.Scheduler;
import java.lang.instrument.Instrumentation;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A way for a G to keep its stack on this JVM, and the scheduler's platform. */
public abstract class Engine implements Platform {
  /** The status with which a broken invariant ends the JVM, as in Go. */
  private static final int FATAL_STATUS = 2;

  /** Both are set once, after every patch is in place. Until then hooks do nothing. */
  @Stable private static @Nullable Engine installed;

  @Stable private static @Nullable Scheduler scheduler;

  protected final Options options;
  protected final ThreadPolicy policy;
  private final Thread launcher = Thread.currentThread();
  private final HeapReserve heapReserve = new HeapReserve();
  private final CheckEnabler checkEnabler = new CheckEnabler(this);
  private volatile boolean mainPending;

  protected Engine(Options options) {
    this.options = options;
    this.policy = new ThreadPolicy(options);
    this.mainPending = options.convert();
  }

  /** The running engine, or null while it is being installed. */
  @ForceInline
  public static @Nullable Engine installedOrNull() {
    return installed;
  }

  /** The running engine, for callers that can only be reached through one. */
  @ForceInline
  public static Engine installed() {
    return Objects.requireNonNull(installed);
  }

  /** The running engine's scheduler. */
  @ForceInline
  public final Scheduler scheduler() {
    return Objects.requireNonNull(scheduler);
  }

  /** The options that the agent was given. */
  public final Options options() {
    return options;
  }

  /** The engine's name, as the {@code engine} option spells it. */
  public abstract String name();

  /**
   * Checks the internals that the engine needs, and adds its edits. Changes nothing.
   *
   * @return loaded classes that must be retransformed although they have no edits
   * @throws gmp.agent.jdk.UnsupportedJdk naming what is missing
   */
  protected abstract List<Class<?>> prepare(PatchTable table, Instrumentation instrumentation);

  /** Called once the patches are in place, before the scheduler starts. */
  protected abstract void patched();

  /** Whether the engine needs the CPU time of its OS threads, which delays the start a little. */
  protected boolean readsOsUsage() {
    return !options.async();
  }

  /**
   * Makes the launcher's call of {@code main} G 1.
   *
   * @return whether the method has thereby run; if not, the caller goes on to run it
   */
  protected abstract boolean runMain(
      Class<?> owner, String descriptor, @Nullable Object receiver, String @Nullable [] args);

  /** The caller, which may be no G, is about to call native code outside the JDK. */
  protected void beforeNative() {}

  /** Whether Gs keep their OS threads, so that the engine must hear from the program's code. */
  protected boolean adoptsThreads() {
    return false;
  }

  /** Opens a {@code run} method. An engine that {@link #adoptsThreads} does so when first asked. */
  @Hidden
  public final void threadBegins() {
    M unused = currentM();
  }

  /** The program's call of {@code Object.wait(long)}, where the JDK leaves no place for a hook. */
  @Hidden
  @SuppressWarnings("WaitNotInLoop") // The loop is the caller's.
  public void timedWait(Object monitor, long millis) throws InterruptedException {
    monitor.wait(millis);
  }

  /** Called before Flight Recorder's first recording. */
  public void prepareToRecord() {}

  /** Starts a daemon thread for {@code Gmp.go}, as cheaply as the engine can. */
  public void go(String name, Runnable task) {
    new GoroutineThread(name, task).start();
  }

  final void start() {
    patched();
    armChecks(false); // Initializes the flag's class, which no G may be left to do.
    Config config =
        new Config(
            options.procs().orElse(usableCpus()),
            options.sliceNanos(),
            options.async(),
            options.maxThreads());
    Scheduler made = new Scheduler(config, this);
    if (options.procs().isEmpty()) {
      made.procsUpdater().follow();
    }
    scheduler = made;
    made.start();
    installed = this;
  }

  /** Whether the launcher has yet to call {@code main}. */
  final boolean isMainPending() {
    return mainPending;
  }

  /** Every {@code main} method offers itself. Only the launcher's own call is taken up. */
  @Hidden
  public final boolean offerMain(
      Class<?> owner, String descriptor, @Nullable Object receiver, String @Nullable [] args) {
    if (!mainPending || Thread.currentThread() != launcher || !isOutermostCall()) {
      return false;
    }
    mainPending = false;
    return policy.convertsMain(launcher) && runMain(owner, descriptor, receiver, args);
  }

  private static boolean isOutermostCall() {
    int programFrames = 0;
    for (StackTraceElement frame : new Throwable().getStackTrace()) {
      if (!isAgentFrame(frame)) {
        programFrames++;
      }
    }
    return programFrames == 1;
  }

  /** Whether a frame is gmp's own. */
  public static boolean isAgentFrame(StackTraceElement frame) {
    String type = frame.getClassName();
    return type.startsWith("gmp.agent.")
        || type.startsWith("gmp.runtime.")
        || type.equals("java.lang.GmpBridge");
  }

  /** Counts gmp's frames at the top of a stack, with whatever of the JDK they have called. */
  public static int agentFramesOnTop(StackTraceElement[] frames) {
    int count = 0;
    for (int i = 0; i < frames.length; i++) {
      if (isAgentFrame(frames[i])) {
        count = i + 1;
      } else if (count > 0 || !"java.base".equals(frames[i].getModuleName())) {
        break;
      }
    }
    return count;
  }

  /** Native code outside the JDK is a system call. */
  @Hidden
  public final void enterNative() {
    beforeNative();
    M m = currentM();
    if (m != null && options.syscalls()) {
      scheduler().syscalls().enter(m);
    }
  }

  /** Ends what {@link #enterNative} began. */
  @Hidden
  public final void exitNative() {
    M m = currentM();
    if (m != null && options.syscalls()) {
      scheduler().syscalls().exit(m);
    }
  }

  @Override
  public final int usableCpus() {
    return UsableCpus.count();
  }

  @Override
  public final long nanoTime() {
    return System.nanoTime();
  }

  @Override
  @Hidden
  public final void reserveStack() {
    StackReserve.ensure();
  }

  @Override
  public final boolean enableChecks() {
    return checkEnabler.request();
  }

  @Override
  public final void armChecks(boolean armed) {
    Checks.armed = armed;
  }

  @Override
  public final int classesLoaded() {
    return JdkPatcher.classesSeen();
  }

  @Override
  public final void keepHeapReserve() {
    heapReserve.refill();
  }

  @Override
  public final boolean releaseHeapReserve() {
    return heapReserve.release();
  }

  @Override
  public final void warn(String message) {
    Log.warn(message);
  }

  @Override
  public final void halt(String report) {
    try {
      Log.write("gmp: " + report + "\n");
    } finally {
      Runtime.getRuntime().halt(FATAL_STATUS);
    }
  }
}
