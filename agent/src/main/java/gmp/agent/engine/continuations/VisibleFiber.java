package gmp.agent.engine.continuations;

import gmp.agent.engine.ParkListener;
import gmp.agent.engine.ThreadFiber;
import gmp.agent.jdk.MonitorUnmounts;
import gmp.agent.jdk.Threads;
import gmp.agent.jdk.VirtualThreads;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.G;
import gmp.runtime.GState;
import gmp.runtime.WaitReason;
import org.jspecify.annotations.Nullable;

/**
 * A {@link ContinuationFiber} as the program sees it: a thread, with a state, and with measures of
 * its waits.
 */
public abstract class VisibleFiber extends ThreadFiber {
  /** Hears, on the carrier, of each of a fiber's turns there. */
  public interface Meter {
    void mounted(Thread carrier);

    void unmounted(Thread carrier);
  }

  /** The thread that the program sees. */
  public final Thread thread;

  /** The thread that the JVM sees. */
  public final Thread virtual;

  /** The monitor in whose {@code wait} the thread is. */
  public volatile @Nullable Object waitingOn;

  /** The oldest waiter on that monitor, which may have been notified and so can have it next. */
  public @Nullable VisibleFiber earlierWaiter;

  /** This fiber's neighbours among a monitor's waiters or a thread's joiners, under their lock. */
  public @Nullable VisibleFiber previousWaiter;

  public @Nullable VisibleFiber nextWaiter;

  private volatile @Nullable Meter meter;

  // For ThreadMXBean. Not synchronized, so an update may be lost.
  public int timesWaited;
  int timesBlocked;
  private int blockedAfterWaits = -1;

  /** Writer: the carrier, before it lets go of the thread. */
  int turnsEnded;

  /**
   * {@link #turnsEnded} when the thread was last asked for its monitors, and whether it had any.
   */
  private volatile long monitorsMemo = -2;

  VisibleFiber(Thread thread, Thread virtual) {
    this.thread = thread;
    this.virtual = virtual;
  }

  @Override
  public final Thread thread() {
    return thread;
  }

  @Override
  public final boolean isInterrupted() {
    return Threads.isInterrupted(thread);
  }

  /** The monitor in whose {@code wait} the thread is. */
  public final @Nullable Object waitingOn() {
    return waitingOn;
  }

  /** The meter that {@link #setMeter} gave. */
  public final @Nullable Meter meter() {
    return meter;
  }

  /** Has {@code listener} hear of every turn from the next on. */
  public final void setMeter(Meter listener) {
    meter = listener;
  }

  /** Called by the carrier before it mounts this fiber. */
  @ForceInline
  final void turnBegins(Carrier carrier) {
    carrier.usage.open(carrier, this);
    Meter listener = meter;
    if (listener != null) {
      listener.mounted(carrier);
    }
  }

  /** Called by the carrier after it has unmounted this fiber. */
  @ForceInline
  final void turnEnded(Carrier carrier) {
    Meter listener = meter;
    if (listener != null) {
      listener.unmounted(carrier);
    }
    carrier.usage.close(carrier, this);
  }

  /** The OS thread that the fiber is on. */
  public final @Nullable Thread carrier() {
    return VirtualThreads.carrier(virtual);
  }

  /** How often the thread has parked, slept or waited on a monitor. */
  public final long timesWaited() {
    return Integer.toUnsignedLong(timesWaited);
  }

  /** How often the thread is known to have waited to enter a monitor. */
  public final long timesBlocked() {
    return Integer.toUnsignedLong(timesBlocked);
  }

  /** What to give {@link #noteAsked}. Read it before asking. */
  public final int turnsEnded() {
    return turnsEnded;
  }

  /** Remembers whether the thread had any monitor, which cannot change until it runs. */
  public final void noteAsked(int turnsEndedBefore, boolean heldMonitors) {
    monitorsMemo = Integer.toUnsignedLong(turnsEndedBefore) << 1 | (heldMonitors ? 1 : 0);
  }

  /** Whether the thread had a monitor at the last {@link #noteAsked}. */
  public final boolean heldMonitorsWhenAsked() {
    return (monitorsMemo & 1) != 0;
  }

  /** False only if the last {@link #noteAsked} still holds. */
  public final boolean mayHaveRunSinceAsked() {
    return carrier() != null || monitorsMemo >> 1 != Integer.toUnsignedLong(turnsEnded);
  }

  @Override
  @ForceInline
  @Hidden
  public final void park(boolean absolute, long time) {
    timesWaited++;
    ParkListener listener = ParkListener.active;
    Object token = listener == null ? null : listener.before();
    super.park(absolute, time);
    if (listener != null && token != null) {
      listener.after(token, absolute, time);
    }
  }

  @Override
  public final Thread.State state() {
    G g = g();
    WaitReason reason = g == null ? null : g.waitReason();
    if (g == null || g.state() == GState.RUNNABLE) {
      return Thread.State.RUNNABLE;
    }
    if (reason == null) {
      Thread carrier = VirtualThreads.carrier(virtual);
      boolean inJvm =
          g.state() != GState.WAITING
              && carrier instanceof Carrier own
              && own.m != null
              && own.m.runningG() == g;
      Thread.State state = inJvm && carrier != null ? carrier.getState() : Thread.State.RUNNABLE;
      if (state == Thread.State.BLOCKED) {
        seenBlockedOnCarrier();
      }
      return state;
    }
    if (reason == WaitReason.MONITOR) {
      return stateAtMonitor();
    }
    if (reason == WaitReason.IO && thread != virtual) {
      return Thread.State.RUNNABLE;
    }
    return g.isTimed() ? Thread.State.TIMED_WAITING : Thread.State.WAITING;
  }

  /** No hook sees a wait for a monitor that keeps the carrier, so whoever notices one counts it. */
  final void seenBlockedOnCarrier() {
    if (blockedAfterWaits != timesWaited) {
      blockedAfterWaits = timesWaited;
      timesBlocked++;
    }
  }

  /** The JVM counts a notified thread as blocked, since its notifier still has the monitor. */
  public final void notified(long timesBlockedBeforeWait) {
    if (timesBlocked() == timesBlockedBeforeWait) {
      timesBlocked++;
    }
  }

  private Thread.State stateAtMonitor() {
    int state = VirtualThreads.state(virtual) & ~VirtualThreads.SUSPENDED;
    if (state == MonitorUnmounts.WAIT) {
      // Outside Object.wait it waits for a class's initializer, where a platform thread is
      // runnable.
      return waitingOn == null && thread != virtual ? Thread.State.RUNNABLE : Thread.State.WAITING;
    }
    if (state == MonitorUnmounts.TIMED_WAIT) {
      return Thread.State.TIMED_WAITING;
    }
    return state == MonitorUnmounts.BLOCKED ? Thread.State.BLOCKED : Thread.State.RUNNABLE;
  }
}
