package gmp.agent.continuations;

import static gmp.agent.patch.Edit.atReturn;
import static gmp.agent.patch.Edit.beforeCall;
import static gmp.agent.patch.Edit.divert;
import static gmp.agent.patch.Edit.expect;
import static gmp.agent.patch.Edit.redirect;
import static gmp.agent.patch.Edit.replaceNative;

import gmp.agent.hooks.DirectParks;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.agent.options.Options;
import gmp.agent.patch.Edit;
import gmp.agent.patch.Hooks;
import gmp.agent.patch.Hooks.Hook;
import gmp.agent.patch.PatchTable;
import org.jspecify.annotations.Nullable;

/** Where the continuations engine changes the JDK's threads. {@link IoPatches} has its I/O. */
final class JdkPatches {
  /** Classes that park and unpark through {@code Unsafe}. */
  private static final String[] PARKERS = {
    "java/util/concurrent/locks/LockSupport",
    "java/util/concurrent/ForkJoinPool",
    "java/util/concurrent/DelayScheduler",
    "sun/misc/Unsafe"
  };

  /**
   * The methods of {@code Thread} that touch the caller's scoped-value bindings. An overflow can
   * leave those stale, and the JVM then clears them only in the thread that it knows.
   */
  private static final String[] BINDINGS_USERS = {
    "scopedValueBindings", "setScopedValueBindings", "inheritScopedValueBindings"
  };

  private final PatchTable table;
  private final Hooks threads = new Hooks(ThreadHooks.class);
  private final Hooks waits = new Hooks(WaitHooks.class);
  private final Edit mayChangeCarrier =
      redirect("Thread.isVirtual", threads.named("mayChangeCarrier")).optional();

  private JdkPatches(PatchTable table) {
    this.table = table;
  }

  static void addTo(PatchTable table, Options options) {
    JdkPatches patches = new JdkPatches(table);
    patches.thread();
    patches.virtualThread(options.virtual());
    patches.parks();
    patches.spins();
    IoPatches.addTo(table, options);
    CarrierHooks.addTo(table);
    OsStateHooks.addTo(table, options);
    if (Release.HAS_ACCESS_CONTROL) {
      patches.accessControl();
    }
  }

  private void thread() {
    Hook isConverted = threads.named("isConverted");
    table.add(
        "java/lang/Thread",
        replaceNative("currentThread", "currentCarrierThread", threads.named("currentThread")),
        redirect("Thread.start0", threads.named("start")).in("start"),
        divert("alive", isConverted, threads.named("alive")),
        divert("threadState", isConverted, threads.named("state")),
        divert("asyncGetStackTrace", isConverted, threads.named("stackTrace")),
        beforeCall("Thread.interrupt0", threads.named("interrupted")).in("interrupt"),
        atReturn("setName", threads.named("renamed")),
        atReturn("getAllThreads", threads.named("allThreads")),
        atReturn("getAllStackTraces", threads.named("allStackTraces")),
        divert("yield", waits.named("onG"), waits.named("giveWay")),
        redirect("TerminatingThreadLocal.threadTerminated", threads.named("freeCachesAtExit"))
            .in("exit"),
        redirect("Thread." + Release.SLEEP_NATIVE, waits.named("sleepPlatform"))
            .in(Release.SLEEP_CALLER));
    for (String user : BINDINGS_USERS) {
      table.add(
          "java/lang/Thread",
          redirect("Thread.currentThread", threads.named("knownToJvm")).in(user));
    }
    if (!Release.UNMOUNTS_AT_MONITORS) {
      table.add(
          "java/lang/Thread", divert("join(J)", waits.named("joinParks"), waits.named("join")));
    }
    table.add("java/lang/Object", redirect("Object.wait0", waits.named("await")).in("wait"));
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
    if (Release.TIMES_WAITS_STATICALLY) {
      table.add(
          "java/lang/VirtualThread",
          divert("schedule", waits.named("onCarrier"), waits.named("scheduleTimeoutStatically")));
    } else if (Release.UNMOUNTS_AT_MONITORS) {
      table.add(
          "java/lang/VirtualThread", divert("schedule", isOurs, waits.named("scheduleTimeout")));
    }
    if (Release.SWITCHES_TO_CARRIER) {
      table.add(
          "java/lang/VirtualThread",
          atReturn("switchToCarrierThread", threads.named("switchedToCarrier")),
          atReturn("switchToVirtualThread", threads.named("switchedBack")));
    }
    Hook created = threads.named(takeOver ? "virtualThreadCreated" : "virtualThreadLeftAlone");
    table.add("java/lang/VirtualThread", atReturn("<init>", created));
  }

  private void parks() {
    Edit park = redirect("Unsafe.park", waits.named("park")).optional();
    Edit unpark = redirect("Unsafe.unpark", waits.named("unpark")).optional();
    DirectParks.addTo(table, new ProgramParks());
    for (String parker : PARKERS) {
      table.add(parker, park, unpark);
    }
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

  private static final class ProgramParks extends DirectParks {
    @Override
    @Hidden
    public void park(Object unsafe, boolean absolute, long time) {
      WaitHooks.park(unsafe, absolute, time);
    }

    @Override
    @Hidden
    public void unpark(Object unsafe, @Nullable Object thread) {
      WaitHooks.unpark(unsafe, thread);
    }
  }
}
