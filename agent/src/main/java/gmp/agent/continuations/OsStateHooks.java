package gmp.agent.continuations;

import static gmp.agent.patch.Edit.atEntry;
import static gmp.agent.patch.Edit.beforeCall;

import gmp.agent.Engine;
import gmp.agent.options.Options;
import gmp.agent.patch.Hooks;
import gmp.agent.patch.Hooks.Hook;
import gmp.agent.patch.PatchTable;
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
        beforeCall("ProcessImpl.forkAndExec", hooks.named("forking")).optional(),
        beforeCall("ProcessHandleImpl.getInternal", hooks.named("forked")).in("<init>").optional());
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
    Strand strand = Strand.current();
    if (strand instanceof ConvertedThread converted) {
      lock(converted);
    } else if (strand != null) {
      strand.usesOsState = true;
    } else if (Thread.currentThread() == ThreadHooks.LAUNCHER) {
      launcherHasState = true;
    }
  }

  /** Before a process is started. Linux takes the calling OS thread for its parent. */
  public static void forking() {
    if (Strand.current() instanceof ConvertedThread converted) {
      lock(converted);
    }
  }

  /** Straight after that. A virtual thread cannot keep its M, so the M must outlive the process. */
  public static void forked(Object process) {
    Carrier carrier = Carrier.beneathCaller();
    if (carrier != null && Strand.current() instanceof VirtualStrand) {
      carrier.outlive((Process) process);
    }
  }

  /** For the launcher's thread: whether {@code main} would lose something by leaving it. */
  static boolean launcherHasState() {
    return launcherHasState;
  }

  private static void lock(ConvertedThread caller) {
    M m = caller.lockedForOsState ? null : Engine.installed().currentM();
    if (m != null) {
      caller.lockedForOsState = true;
      Strand.scheduler().lockOsThread(m);
    }
  }
}
