package gmp.agent.engine.continuations;

import static gmp.agent.bytecode.patch.Edit.atEntry;
import static gmp.agent.bytecode.patch.Edit.beforeCall;

import gmp.agent.bytecode.patch.Hooks;
import gmp.agent.bytecode.patch.Hooks.Hook;
import gmp.agent.bytecode.patch.PatchTable;
import gmp.agent.engine.Installed;
import gmp.agent.engine.MainLaunch;
import gmp.agent.jdk.Os;
import gmp.agent.options.Options;
import gmp.runtime.M;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a thread with the state that it leaves on its OS thread: C's thread-local storage, the
 * kernel's settings, and child processes that die with their parent thread.
 */
public final class OsStateHooks {
  /** Whether the launcher's OS thread got such state before {@code main}. Only it touches this. */
  private static boolean launcherHasState;

  private OsStateHooks() {}

  static void addTo(PatchTable table, Options options) {
    Hooks hooks = new Hooks(OsStateHooks.class);
    table.add(
        "java/lang/ProcessImpl",
        beforeCall("ProcessHandleImpl.getInternal", hooks.named("forked"))
            .in("<init>")
            .when(!Os.IS_WINDOWS));
    // A pool's idle workers could otherwise use up a fixed number of Ms for good.
    if (options.lockNative() && !options.limitsThreads()) {
      table.add(
          "java/lang/ProcessImpl",
          beforeCall("ProcessImpl.forkAndExec", hooks.named("forking")).when(!Os.IS_WINDOWS));
    }
    if (options.lockNative()) {
      Hook loading = hooks.named("loadingLibrary");
      table.add("java/lang/Runtime", atEntry("load0(", loading), atEntry("loadLibrary0(", loading));
      table.add(
          "jdk/internal/loader/RawNativeLibraries$RawNativeLibraryImpl",
          atEntry("open(", hooks.named("runningNativeCode")));
    }
  }

  /** Before {@code System.load} or {@code loadLibrary}, which run the library's set-up code. */
  public static void loadingLibrary(Object runtime, @Nullable Class<?> caller) {
    Module module = caller == null ? null : caller.getModule();
    if (module == null || !module.isNamed() || !isJdks(module.getName())) {
      runningNativeCode();
    }
  }

  private static boolean isJdks(String module) {
    return module.startsWith("java.") || module.startsWith("jdk.");
  }

  /** Before native code from outside the JDK runs, with {@code native=lock}. */
  public static void runningNativeCode() {
    ContinuationFiber fiber = ContinuationFiber.current();
    if (fiber instanceof ConvertedThread converted) {
      lock(converted);
    } else if (fiber != null) {
      fiber.usesOsState = true;
    } else if (Thread.currentThread() == MainLaunch.LAUNCHER) {
      launcherHasState = true;
    }
  }

  /** Before a process is started. Linux takes the calling OS thread for its parent. */
  public static void forking() {
    if (ContinuationFiber.current() instanceof ConvertedThread converted) {
      lock(converted);
    }
  }

  /** Straight after that. An M that is not the starter's own must outlive the process. */
  public static void forked(Object process) {
    Carrier carrier = Carrier.beneathCaller();
    boolean own =
        ContinuationFiber.current() instanceof ConvertedThread starter && starter.lockedForOsState;
    if (carrier != null && !own) {
      carrier.outlive((Process) process);
    }
  }

  /** For the launcher's thread: whether {@code main} would lose something by leaving it. */
  static boolean launcherHasState() {
    return launcherHasState;
  }

  private static void lock(ConvertedThread caller) {
    M m = caller.lockedForOsState ? null : Installed.currentM();
    if (m != null) {
      caller.lockedForOsState = true;
      Installed.scheduler().dedicateOsThread(m);
      caller.stayAtMonitors();
    }
  }
}
