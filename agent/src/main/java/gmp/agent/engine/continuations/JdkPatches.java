package gmp.agent.engine.continuations;

import static gmp.agent.bytecode.patch.Edit.atEntry;
import static gmp.agent.bytecode.patch.Edit.atReturn;
import static gmp.agent.bytecode.patch.Edit.beforeCall;
import static gmp.agent.bytecode.patch.Edit.divert;
import static gmp.agent.bytecode.patch.Edit.expect;
import static gmp.agent.bytecode.patch.Edit.redirect;
import static gmp.agent.bytecode.patch.Edit.replaceNative;

import gmp.agent.bytecode.patch.Edit;
import gmp.agent.bytecode.patch.Hooks;
import gmp.agent.bytecode.patch.Hooks.Hook;
import gmp.agent.bytecode.patch.PatchTable;
import gmp.agent.engine.parks.ParkHooks;
import gmp.agent.jdk.Os;
import gmp.agent.jdk.Release;
import gmp.agent.options.Options;

/** Where the continuations engine changes the JDK's threads. Subpackages have more rows. */
public final class JdkPatches {

  /**
   * The methods of {@code Thread} that touch the caller's scoped-value bindings. An overflow can
   * leave those stale, and the JVM then clears them only in the thread that it knows.
   */
  private static final String[] BINDINGS_USERS = {
    "scopedValueBindings", "setScopedValueBindings", "inheritScopedValueBindings"
  };

  private final PatchTable table;
  private final Hooks threads = new Hooks(ThreadHooks.class);
  private final Hooks waits = new Hooks(SleepAndParkHooks.class);

  private JdkPatches(PatchTable table) {
    this.table = table;
  }

  /** Adds the rows that the options call for. */
  public static void addTo(PatchTable table, Options options) {
    JdkPatches patches = new JdkPatches(table);
    patches.thread();
    patches.virtualThread(options.virtual());

    patches.stackTraces();
    patches.spins();

    CarrierHooks.addTo(table);
    OsStateHooks.addTo(table, options);
    if (Release.HAS_ACCESS_CONTROL) {
      patches.accessControl();
    }
  }

  private void thread() {
    Hooks parks = new Hooks(ParkHooks.class);
    Hook isConverted = threads.named("isConverted");
    table.add(
        "java/lang/Thread",
        replaceNative("currentThread", "currentCarrierThread", threads.named("currentThread")),
        redirect("Thread.start0", threads.named("start")).in("start"),
        divert("alive", isConverted, threads.named("alive")),
        divert("threadState", isConverted, threads.named("state")),
        beforeCall("Thread.interrupt0", parks.named("interrupted")).in("interrupt"),
        atReturn("setName", threads.named("renamed")),
        atReturn("getAllStackTraces", threads.named("allStackTraces")),
        divert("yield", parks.named("onG"), parks.named("giveWay")),
        redirect("TerminatingThreadLocal.threadTerminated", threads.named("freeCachesAtExit"))
            .in("exit"),
        redirect("Thread." + Release.SLEEP_NATIVE, waits.named("sleepPlatform"))
            .in(Release.SLEEP_CALLER));
    for (String user : BINDINGS_USERS) {
      table.add(
          "java/lang/Thread",
          redirect("Thread.currentThread", threads.named("knownToJvm")).in(user));
    }

    table.add(
        "java/lang/ExceptionInInitializerError",
        atReturn("<init>(Ljava/lang/String;)", new Hooks(MessageHooks.class).named("nameThread")));
    table.add("java/lang/StackStreamFactory$AbstractStackWalker", mayChangeCarrier());
    table.add("jdk/internal/foreign/BufferStack$PerThread", mayChangeCarrier().since(25));
    // A platform thread marks an OS thread's buffer as holding its path. A virtual one fills the
    // buffer and leaves the mark, so the two must not both do that on one M.
    table.add("sun/nio/fs/NativeBuffers", mayChangeCarrier().since(27));
    table.add("sun/nio/fs/UnixNativeDispatcher", mayChangeCarrier().since(27).when(!Os.IS_WINDOWS));
    table.add(
        "sun/nio/fs/WindowsNativeDispatcher", mayChangeCarrier().since(27).when(Os.IS_WINDOWS));
  }

  private Edit mayChangeCarrier() {
    return redirect("Thread.isVirtual", threads.named("mayChangeCarrier"));
  }

  private void virtualThread(boolean takeOver) {
    Hooks custom = new Hooks(CustomSchedulers.class);
    Hook isOurs = waits.named("isOurs");
    table.add(
        "java/lang/VirtualThread",
        divert("park", isOurs, waits.named("parkVirtual")),
        divert("parkNanos", isOurs, waits.named("parkVirtualNanos")),
        divert("unpark()", isOurs, waits.named("unparkVirtual")),
        divert("sleepNanos", isOurs, waits.named("sleepVirtual")),
        redirect("VirtualThread.notifyJvmtiStart", threads.named("reportStart"))
            .in("run")
            .until(23),
        redirect("VirtualThread.notifyJvmtiEnd", threads.named("reportEnd")).in("run").until(23),
        // Early updates of 21 mount from inside the continuation instead.
        expect("VirtualThread.mount").in("runContinuation"),
        divert("threadState", threads.named("hasG"), threads.named("state")),
        atReturn("interrupt", threads.named("virtualThreadInterrupted")),
        atEntry("afterYield", threads.named("takenOff")).when(Release.UNMOUNTS_AT_INITIALIZERS),
        divert("runContinuation", custom.named("onConvertedThread"), custom.named("carry")));

    if (Release.SWITCHES_TO_CARRIER) {
      table.add(
          "java/lang/VirtualThread",
          atReturn("switchToCarrierThread", threads.named("switchedToCarrier")),
          atReturn("switchToVirtualThread", threads.named("switchedBack")));
    }
    Hook created = threads.named(takeOver ? "virtualThreadCreated" : "virtualThreadLeftAlone");
    table.add("java/lang/VirtualThread", atReturn("<init>", created));
  }

  private void stackTraces() {
    if (Release.JVM_WALKS_ALL_STACKS) {
      Hooks walks = new Hooks(StackWalkHooks.class);
      table.add(
          "java/lang/Thread",
          divert("getStackTrace(", walks.named("isAnotherG"), walks.named("stackTrace")));
    } else {
      table.add(
          "java/lang/Thread",
          divert("asyncGetStackTrace", threads.named("isConverted"), threads.named("stackTrace")));
      table.add(
          "java/lang/VirtualThread",
          atReturn("asyncGetStackTrace", threads.named("trimStackTrace")));
    }
  }

  /**
   * The JDK asks one question or the other before it spins, depending on its release, or neither.
   */
  private void spins() {
    Hooks spins = new Hooks(SpinHooks.class);
    table.add(
        "java/util/concurrent/ForkJoinWorkerThread",
        atReturn("hasKnownQueuedWork", spins.named("hasQueuedWork")).since(24).optional());
    table.add(
        "java/util/concurrent/LinkedTransferQueue$DualNode",
        redirect("Thread.isVirtual", spins.named("shouldNotSpin"))
            .in("await")
            .until(23)
            .optional());

    table.add(
        "java/util/concurrent/Phaser",
        redirect("Thread.onSpinWait", spins.named("pause")).optional());
  }

  private void accessControl() {
    Hooks access = new Hooks(AccessHooks.class);
    table.add(
        "java/security/AccessControlContext",
        redirect("AccessController.getInheritedAccessControlContext", access.named("inherited")));
    table.add(
        "java/lang/VirtualThread",
        redirect("VirtualThread.checkAccess", access.named("checkAccess")).in("interrupt"));
  }
}
