package gmp.agent.engine.continuations.monitors;

import static gmp.agent.bytecode.patch.Edit.divert;
import static gmp.agent.bytecode.patch.Edit.redirect;

import gmp.agent.bytecode.patch.Hooks;
import gmp.agent.bytecode.patch.Hooks.Hook;
import gmp.agent.bytecode.patch.PatchTable;
import gmp.agent.engine.Installed;
import gmp.agent.engine.MainLaunch;
import gmp.agent.engine.continuations.Carrier;
import gmp.agent.engine.continuations.ContinuationFiber;
import gmp.agent.engine.continuations.ConvertedThread;
import gmp.agent.engine.continuations.Joiners;
import gmp.agent.engine.continuations.RecentWaiters;
import gmp.agent.engine.continuations.SleepAndParkHooks;
import gmp.agent.engine.syscalls.SyscallHooks;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.Threads;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.M;
import gmp.runtime.SwitchReason;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** Hooks for {@code Object.wait}, and for {@code Thread.join}, which the JDK builds on it. */
public final class MonitorHooks {
  private MonitorHooks() {}

  /** Adds the rows. */
  public static void addTo(PatchTable table) {
    Hooks hooks = new Hooks(MonitorHooks.class);
    table.add("java/lang/Object", redirect("Object.wait0", hooks.named("await")).in("wait"));
    if (!Release.UNMOUNTS_AT_MONITORS) {
      table.add(
          "java/lang/Thread", divert("join(J)", hooks.named("joinParks"), hooks.named("join")));
    } else if (Release.TIMES_WAITS_STATICALLY) {
      table.add(
          "java/lang/VirtualThread",
          divert("schedule", hooks.named("onCarrier"), hooks.named("scheduleTimeoutStatically")));
    } else {
      Hook isOurs = new Hooks(SleepAndParkHooks.class).named("isOurs");
      table.add(
          "java/lang/VirtualThread", divert("schedule", isOurs, hooks.named("scheduleTimeout")));
    }
  }

  /** Whether a join can park. One that must release the monitor, or outlast G 1, waits as usual. */
  public static boolean joinParks(Thread target, long millis) {
    ConvertedThread converted = ConvertedThread.of(target);
    return millis >= 0
        && converted != null
        && target != MainLaunch.LAUNCHER
        && ContinuationFiber.current() != null
        && !Thread.holdsLock(target);
  }

  /** Instead of {@code Thread.join}. */
  @Hidden
  public static void join(Thread target, long millis) throws InterruptedException {
    ConvertedThread converted = ConvertedThread.of(target);
    if (converted != null) {
      Joiners.join(converted, Objects.requireNonNull(ContinuationFiber.current()), millis);
    }
  }

  /**
   * Instead of {@code Object.wait0}. The JVM looks for an interrupt on the carrier and the virtual
   * thread, so both are brought into line with the program's thread first.
   */
  @Hidden
  public static void await(Object monitor, long millis) throws InterruptedException {
    ContinuationFiber fiber = ContinuationFiber.current();
    if (fiber == null) {
      Threads.MONITORS.wait0(monitor, millis);
      return;
    }
    Installed.platform().reserveStack();
    boolean leaves = Release.UNMOUNTS_AT_MONITORS && !fiber.staysOnM(SwitchReason.PARK);
    M pinned = leaves ? null : Installed.currentM();
    boolean converted = fiber.thread != fiber.virtual;
    Thread carrier = Threads.CALL.currentCarrierThread();
    fiber.timesWaited++;
    fiber.waitingOn = monitor;
    Threads.setInterrupted(carrier, false);
    if (converted) {
      Threads.setInterrupted(fiber.virtual, false);
    }
    if (fiber.isInterrupted()) {
      Threads.setInterrupted(carrier, true);
    }

    long timesBlocked = fiber.timesBlocked();
    long start = millis == 0 ? 0 : System.nanoTime();
    RecentWaiters recent = ((Carrier) carrier).recentWaiters;
    int slot = leaves ? recent.add(fiber) : 0;
    if (pinned != null) {
      Installed.platform().enter();
    }
    try {
      if (pinned != null) {
        Installed.scheduler().syscalls().enterBlocking(pinned);
      } else {
        fiber.beginReporting();
        fiber.earlierWaiter = Thread.holdsLock(monitor) ? MonitorWaiters.add(monitor, fiber) : null;
      }
      Threads.MONITORS.wait0(monitor, millis);
      if (millis == 0 || (System.nanoTime() - start) / 1_000_000 < millis) {
        fiber.notified(timesBlocked);
      }
    } catch (InterruptedException e) {
      // Otherwise it is the late copy of an earlier interrupt, and this is a spurious wake-up.
      if (Thread.interrupted()) {
        throw e;
      }
    } finally {
      if (pinned != null) {
        Installed.platform().leave();
      }
      fiber.waitingOn = null;
      fiber.earlierWaiter = null;
      recent.remove(slot, fiber);
      MonitorWaiters.remove(monitor, fiber);
      // A wait that kept its M has lost its P.
      SyscallHooks.exit();
    }
  }

  /**
   * Instead of {@code VirtualThread.schedule}, which starts the time-out of an {@code Object.wait}.
   */
  public static Future<?> scheduleTimeout(
      Thread virtual, Runnable expire, long delay, TimeUnit unit) {
    return WaitTimeout.start(expire, unit.toNanos(delay));
  }

  /** As {@link #scheduleTimeout}, where that method is static. */
  public static Future<?> scheduleTimeoutStatically(Runnable expire, long delay, TimeUnit unit) {
    return WaitTimeout.start(expire, unit.toNanos(delay));
  }

  /** Whether the caller is one of gmp's OS threads. */
  public static boolean onCarrier() {
    return Carrier.beneathCaller() != null;
  }
}
