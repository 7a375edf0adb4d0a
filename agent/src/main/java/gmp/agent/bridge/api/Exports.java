package gmp.agent.bridge.api;

import gmp.agent.base.BootPackages;
import gmp.agent.diagnostics.Diagnostics;
import gmp.agent.engine.Counters;
import gmp.agent.engine.Engine;
import gmp.agent.engine.Installed;
import gmp.agent.engine.groups.GroupSetup;
import gmp.agent.engine.groups.Scopes;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.agent.jdk.internal.vm.annotation.Stable;
import gmp.runtime.Fiber;
import gmp.runtime.Group;
import gmp.runtime.M;
import gmp.runtime.Scheduler;
import gmp.runtime.SchedulerQueries;
import gmp.runtime.SwitchReason;
import gmp.runtime.WaitReason;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Collections;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What package {@code gmp} calls. Programs carry old copies of that package, so the names, types
 * and meanings of the public methods here are a contract: add to them, and change none.
 */
public final class Exports {
  private static final Engine ENGINE = Installed.engine();
  private static final Scheduler SCHEDULER = Installed.scheduler();

  /** By the codes of {@code gmp.Wait}. */
  @Stable
  private static final WaitReason[] REASONS = {
    WaitReason.CHAN_SEND,
    WaitReason.CHAN_RECEIVE,
    WaitReason.SELECT,
    WaitReason.SELECT_NO_CASES,
    WaitReason.MUTEX,
    WaitReason.WAIT_GROUP,
    WaitReason.SLEEP
  };

  private static final boolean SEVERAL_CPUS = Installed.platform().usableCpus() > 1;

  private Exports() {}

  /** One of the public methods below. */
  public static MethodHandle find(String name, MethodType type)
      throws ReflectiveOperationException {
    return MethodHandles.publicLookup().findStatic(Exports.class, name, type);
  }

  /** The calling G's name for {@link #park} and {@link #wake}, or null if the caller is no G. */
  public static @Nullable Object fiber() {
    return SCHEDULER.currentFiber();
  }

  /** Parks the calling G for up to {@code nanos}, or with no limit for {@code Long.MAX_VALUE}. */
  @Hidden
  public static void park(Object fiber, int reason, long nanos) {
    long deadline = nanos == Long.MAX_VALUE ? Scheduler.NEVER : SCHEDULER.deadlineAfter(nanos);
    // A later API may know reasons that this agent does not.
    WaitReason why = reason < REASONS.length ? REASONS[reason] : WaitReason.SELECT;
    SCHEDULER.waits().park((Fiber) fiber, why, deadline);
  }

  /** Ends the G's present or next {@link #park}. */
  @Hidden
  public static void wake(Object fiber) {
    SCHEDULER.waits().wake((Fiber) fiber);
  }

  /** {@code Gmp.go}. */
  public static void go(Runnable task) {
    ENGINE.go("goroutine", task);
  }

  /** {@code Gmp.gosched}. False if the caller is no G. */
  @Hidden
  public static boolean gosched() {
    Fiber fiber = SCHEDULER.currentFiber();
    if (fiber != null) {
      SCHEDULER.waits().giveWay(fiber, SwitchReason.GOSCHED);
    }
    return fiber != null;
  }

  /** Whether it is worth the caller's while to spin for a mutex. */
  public static boolean canSpin() {
    M m = callingM();
    return SEVERAL_CPUS && m != null && SchedulerQueries.canSpin(SCHEDULER, m);
  }

  /**
   * For API 0.1.0, which considers spinning in a channel or a select only when this number changes.
   * It never does.
   */
  public static long round() {
    return 0;
  }

  /** For API 0.1.0, which asks whether a channel may spin. It may not. */
  public static boolean hasSparePs() {
    return false;
  }

  /** For API 0.1.0, which asks whether a select may spin. It may not. */
  public static boolean passQueueOn(int spares, int inLine) {
    return false;
  }

  /** Each end of {@code Gmp.syscall}. */
  @Hidden
  public static void declareSyscall(boolean entering) {
    M m = callingM();
    if (m != null && entering) {
      SCHEDULER.syscalls().enterDeclared(m);
    } else if (m != null) {
      SCHEDULER.syscalls().exitDeclared(m);
    }
  }

  /** {@code Gmp.procs()}. */
  public static int procs() {
    return SCHEDULER.procs();
  }

  /** {@code Gmp.procs(int)}. */
  public static int procs(int procs) {
    return SCHEDULER.procsUpdater().fix(procs);
  }

  /** {@code Gmp.numGoroutine}. */
  public static int numGoroutine() {
    return SchedulerQueries.liveGs(SCHEDULER);
  }

  /** {@code Gmp.lockOsThread}. */
  public static void lockOsThread() {
    M m = callingM();
    if (m != null) {
      if (m.programLocks++ == 0) {
        SCHEDULER.lockOsThread(m);
      }
    } else if (Thread.currentThread().getClass().getName().equals("java.lang.VirtualThread")) {
      throw new IllegalStateException(
          "lockOsThread on a virtual thread that gmp does not run: use Gmp.go, or virtual=on");
    }
  }

  /** {@code Gmp.unlockOsThread}. A surplus call must not undo a lock of the engine's. */
  public static void unlockOsThread() {
    M m = callingM();
    if (m != null && m.programLocks > 0 && --m.programLocks == 0) {
      SCHEDULER.unlockOsThread(m);
    }
  }

  /** {@code Gmp.stopTheWorld}. */
  public static void stopTheWorld(Runnable action) {
    SCHEDULER.stopTheWorld(action);
  }

  /** {@code Gmp.dump}. */
  public static String dump() {
    return Diagnostics.goroutineDump();
  }

  /** {@code Gmp.stats}. */
  public static Map<String, Long> stats() {
    return Collections.unmodifiableMap(Counters.read());
  }

  /** {@code Group.named}. */
  public static Object namedGroup(String name) {
    Group known = SCHEDULER.groups().find(name);
    if (known != null) {
      return known;
    }
    BootPackages.define(GroupSetup.FOLDER);
    return GroupSetup.named(name);
  }

  /** The name of the calling G's group, or null if the caller is no G. */
  public static @Nullable String currentGroup() {
    Fiber fiber = SCHEDULER.currentFiber();
    return fiber == null ? null : SCHEDULER.groups().of(fiber).name();
  }

  /** Opens {@code Group.run}. Returns what closes it, or null if the caller is no G. */
  @Hidden
  public static @Nullable Object enterGroup(Object group) {
    return Scopes.enter((Group) group);
  }

  /** Closes {@code Group.run}. */
  @Hidden
  public static void exitGroup(Object entered) {
    Scopes.exit(entered);
  }

  /** One of a group's settings, or one of its times in nanoseconds. */
  public static double groupFigure(Object of, String figure) {
    Group group = (Group) of;
    return switch (figure) {
      case "weight" -> group.weight();
      case "limit" -> group.limit();
      case "idle" -> group.isIdle() ? 1 : 0;
      case "cpu" -> (double) group.cpuNanos();
      case "waited" -> (double) group.waitNanos();
      case "throttled" -> (double) group.throttledNanos();
      default -> throw new UnsupportedOperationException("this gmp's groups have no " + figure);
    };
  }

  /** Changes one of a group's settings. */
  public static void tuneGroup(Object group, String setting, double value) {
    switch (setting) {
      case "weight" -> SCHEDULER.groups().weigh((Group) group, (int) value);
      case "limit" -> SCHEDULER.groups().limit((Group) group, value);
      case "idle" -> SCHEDULER.groups().idle((Group) group, value != 0);
      default -> throw new UnsupportedOperationException("this gmp's groups have no " + setting);
    }
  }

  private static @Nullable M callingM() {
    M m = Installed.currentM();
    return m == null || m.runningG() == null ? null : m;
  }
}
