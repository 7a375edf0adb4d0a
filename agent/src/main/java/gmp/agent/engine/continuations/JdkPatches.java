package gmp.agent.engine.continuations;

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
import gmp.agent.jdk.Release;
import gmp.agent.options.Options;

/** Where the continuations engine changes the JDK's threads. Subpackages have more rows. */
final class JdkPatches {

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
  private final Edit mayChangeCarrier =
      redirect("Thread.isVirtual", threads.named("mayChangeCarrier")).optional();

  private JdkPatches(PatchTable table) {
    this.table = table;
  }

  static void addTo(PatchTable table, Options options) {
    JdkPatches patches = new JdkPatches(table);
    patches.thread();
    patches.virtualThread(options.virtual());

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
        divert("asyncGetStackTrace", isConverted, threads.named("stackTrace")),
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
    table.add("java/lang/StackStreamFactory$AbstractStackWalker", mayChangeCarrier);
    table.add("jdk/internal/foreign/BufferStack$PerThread", mayChangeCarrier);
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
            .optional(),
        redirect("VirtualThread.notifyJvmtiEnd", threads.named("reportEnd")).in("run").optional(),
        // Early updates of 21 mount from inside the continuation instead.
        expect("VirtualThread.mount").in("runContinuation"),
        divert("threadState", threads.named("hasG"), threads.named("state")),
        atReturn("interrupt", threads.named("virtualThreadInterrupted")),
        atReturn("asyncGetStackTrace", threads.named("trimStackTrace")),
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

  /**
   * The JDK asks one question or the other before it spins, depending on its release, or neither.
   */
  private void spins() {
    Hooks spins = new Hooks(SpinHooks.class);
    table.add(
        "java/util/concurrent/ForkJoinWorkerThread",
        atReturn("hasKnownQueuedWork", spins.named("hasQueuedWork")).optional());
    table.add(
        "java/util/concurrent/LinkedTransferQueue$DualNode",
        redirect("Thread.isVirtual", spins.named("shouldNotSpin")).in("await").optional());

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
