package gmp.agent.diagnostics.sight;

import gmp.agent.diagnostics.inspect.GoroutineInfo;
import gmp.agent.diagnostics.inspect.Stacks;
import gmp.agent.engine.continuations.ContinuationFiber;
import gmp.agent.engine.continuations.ConvertedThread;
import gmp.agent.engine.continuations.Joiners;
import gmp.agent.engine.continuations.StackTraces;
import gmp.agent.engine.continuations.StackWalkHooks;
import gmp.agent.engine.continuations.ThreadHooks;
import gmp.agent.engine.continuations.ThreadUsage;
import gmp.agent.engine.syscalls.NativeFrames;
import gmp.agent.jdk.MonitorMemory;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.Snapshots;
import gmp.runtime.Fiber;
import gmp.runtime.GState;
import gmp.runtime.WaitReason;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Looks at the Gs of the continuations engine, for one request. No other engine may load this. */
final class Continuations {
  /** A G that wakes while it is read is read again, so that its wait is not put at a later line. */
  private static final int ATTEMPTS = 3;

  private final Lookout lookout;
  private @Nullable MonitorMemory monitorMemory;

  Continuations(Lookout lookout) {
    this.lookout = lookout;
  }

  /** Null if the G has ended. */
  @Nullable Sighting read(Fiber any) {
    ContinuationFiber fiber = (ContinuationFiber) any;
    for (int attempt = 1; ; attempt++) {
      GoroutineInfo g = GoroutineInfo.of(fiber);
      if (g == null) {
        return null;
      }
      Thread.State state = fiber.state();
      Sighting sighting = sight(fiber, g, state);
      boolean waited = state != Thread.State.RUNNABLE || g.reason != null;
      boolean held = fiber.state() == state && (g.reason == null || g.isInSameWait());
      if (!waited || held || attempt == ATTEMPTS) {
        return sighting;
      }
    }
  }

  private Sighting sight(ContinuationFiber fiber, GoroutineInfo g, Thread.State state) {
    Thread thread = fiber.thread;
    Object waitingOn = fiber.waitingOn();
    Object blocker = waitingOn != null ? waitingOn : LockSupport.getBlocker(thread);
    Object snapshot = snapshotOf(thread);
    Stack stack = lookout.stackOf(framesOf(fiber, snapshot));
    Activity activity;
    if (state == Thread.State.BLOCKED) {
      activity = Activity.MONITOR;
      blocker = waitingOn != null || snapshot == null ? waitingOn : Snapshots.blocker(snapshot);
    } else if (g.state == GState.RUNNABLE) {
      activity = Activity.RUNNABLE;
    } else if (state != Thread.State.RUNNABLE || g.reason != null) {
      boolean entering = g.reason == WaitReason.MONITOR && state == Thread.State.RUNNABLE;
      activity = entering ? Activity.RUNNABLE : Sighting.waiting(g, stack, blocker);
    } else {
      activity = Sighting.unblocked(g, stack);
    }
    if (activity == Activity.RUNNING && stack.endsInWait()) {
      stack = lookout.callerOfWait(stack);
    }
    Sighting sighting =
        new Sighting(thread, g, stack, activity, state == Thread.State.TIMED_WAITING);
    if (activity != Activity.RUNNING && activity != Activity.RUNNABLE) {
      sighting.setBlocker(blocker);
    }
    if (activity == Activity.MONITOR) {
      sighting.awaited = ownerAwaitedOn(fiber.carrier());
    }
    if (snapshot != null) {
      sighting.monitors = monitorsIn(snapshot, blocker);
    }
    return sighting;
  }

  private static @Nullable Object snapshotOf(Thread thread) {
    if (!Release.HAS_SNAPSHOTS || thread == Thread.currentThread()) {
      return null;
    }
    Object snapshot = Snapshots.CALL.of(thread);
    boolean usable =
        snapshot != null && !StackWalkHooks.isOfCarrier(Snapshots.CALL.stackTrace(snapshot));
    return usable ? snapshot : null;
  }

  private static StackTraceElement[] framesOf(ContinuationFiber fiber, @Nullable Object snapshot) {
    if (snapshot != null) {
      return NativeFrames.trace(StackTraces.asPlatform(Snapshots.CALL.stackTrace(snapshot)));
    }
    return Stacks.of(fiber.thread).toArray(new StackTraceElement[0]);
  }

  private static List<String> monitorsIn(Object snapshot, @Nullable Object released) {
    List<String> names = new ArrayList<>(0);
    for (Snapshots.Held held : Snapshots.monitors(snapshot)) {
      if (held.monitor() != released) {
        names.add(Locks.nameOf(held.monitor()));
      }
    }
    return names;
  }

  /** Until JDK 23, a G at a monitor keeps its carrier, and so does that monitor's owner. */
  private @Nullable Thread ownerAwaitedOn(@Nullable Thread carrier) {
    if (Release.UNMOUNTS_AT_MONITORS || carrier == null || !OsThreads.isAvailable()) {
      return null;
    }
    if (monitorMemory == null) {
      monitorMemory = new MonitorMemory(OsThreads.all());
    }
    return ThreadHooks.runningOn(monitorMemory.ownerAwaitedBy(carrier));
  }

  /** The thread that each G with the wait reason {@code JOIN} waits for. */
  static Map<Thread, Thread> joined() {
    return Joiners.targets();
  }

  /** A converted thread's CPU time, or -1 if the thread is of another kind. */
  static long cpuNanos(Thread thread) {
    ConvertedThread converted = ConvertedThread.of(thread);
    return converted == null ? -1 : ThreadUsage.of(converted, false).cpuNanos();
  }
}
