package gmp.agent.engine.continuations.management;

import gmp.agent.engine.Installed;
import gmp.agent.engine.continuations.ConvertedThread;
import gmp.agent.engine.continuations.ThreadHooks;
import gmp.agent.engine.continuations.VisibleFiber;
import gmp.agent.jdk.Management;
import gmp.agent.jdk.Threads;
import gmp.agent.jdk.WaitCounts;
import gmp.runtime.M;
import gmp.runtime.WaitReason;
import java.lang.management.LockInfo;
import java.lang.management.ThreadInfo;
import org.jspecify.annotations.Nullable;

/**
 * Counts and times a converted thread's waits. The JVM charges those that keep the carrier to the
 * carrier, so its figures are read at both ends of a turn. The others last from one turn to the
 * next.
 */
final class WaitMeter implements VisibleFiber.Meter {
  /** Times are in milliseconds, or -1 while contention monitoring is off. */
  record Reading(long timesBlocked, long blockedMillis, long waitedMillis) {
    static Reading untimed(long timesBlocked) {
      return new Reading(timesBlocked, -1, -1);
    }
  }

  private static final long MILLISECOND = 1_000_000;
  private static final long UNTIMED = Long.MIN_VALUE;

  static {
    // So that no M has to load these.
    var unused = new LockInfo("", 0);
    var unusedInfo = infoOf(Threads.CALL.currentCarrierThread());
    var unusedAnswer = WaitCounts.areLocated();
  }

  private final ConvertedThread thread;
  private volatile boolean running = true;

  private long timesBlocked;
  private long blockedNanos;
  private long waitedNanos;

  /** The fiber's own, rougher count when this meter last stopped. */
  private long roughCountAtStop;

  /** Whether the carrier's figures are being charged to the thread, from the marks on. */
  private boolean charging;

  // The carrier, and its figures, when the totals were last brought up to date.
  private @Nullable Thread marked;
  private long blocksMark;
  private long blockedMillisMark;
  private long waitedMillisMark;

  /** The carrier's count of waits then, if it was in none and its times were read; else -1. */
  private long waitsMark = -1;

  // Why the thread is off its carrier, if it is, and since when.
  private boolean blocked;
  private boolean waiting;
  private long since = UNTIMED;

  WaitMeter(ConvertedThread thread) {
    this.thread = thread;
    timesBlocked = thread.timesBlocked();
    var unused = read(false);
  }

  boolean isRunning() {
    return running;
  }

  // An M takes the meter's lock, so a caller of the next four must not leave its own M while it
  // waits.

  Reading read(boolean timed) {
    Installed.platform().enter();
    try {
      return update(timed);
    } finally {
      Installed.platform().leave();
    }
  }

  /** Goes on, if it had stopped. */
  void run() {
    change(true, false);
  }

  /** Goes on with the times at zero. As in the JVM, a wait that has already begun is not timed. */
  void restart() {
    change(true, true);
  }

  void stop() {
    change(false, true);
  }

  private void change(boolean run, boolean clearTimes) {
    Installed.platform().enter();
    try {
      synchronized (this) {
        timesBlocked = update(false).timesBlocked();
        roughCountAtStop = thread.timesBlocked();
        if (clearTimes) {
          blockedNanos = 0;
          waitedNanos = 0;
          blocked = false;
          waiting = false;
        }
        charging = false;
        waitsMark = -1;
        running = run;
        var unused = update(false);
      }
    } finally {
      Installed.platform().leave();
    }
  }

  private synchronized Reading update(boolean timed) {
    if (!running) {
      return Reading.untimed(timesBlocked + thread.timesBlocked() - roughCountAtStop);
    }
    Thread carrier = thread.carrier();
    if (carrier != null) {
      advance(carrier);
    }
    chargeAbsence();
    return timed
        ? new Reading(timesBlocked, blockedNanos / MILLISECOND, waitedNanos / MILLISECOND)
        : Reading.untimed(timesBlocked);
  }

  @Override
  public synchronized void mounted(Thread carrier) {
    chargeAbsence();
    since = UNTIMED;
    // The JVM counts a notified thread as blocked, since its notifier still has the monitor.
    if (thread.waitingOn() != null && ThreadHooks.wasNotified(thread)) {
      timesBlocked++;
    }
    blocked = false;
    waiting = false;
    charging = false;
    advance(carrier);
  }

  @Override
  public synchronized void unmounted(Thread carrier) {
    advance(carrier);
    charging = false;
    M m = Installed.currentM();
    blocked = ThreadHooks.leftToEnterMonitor(thread);
    timesBlocked += blocked ? 1 : 0;
    // A wait for I/O parks too, but a platform thread is runnable during it.
    waiting =
        thread.waitingOn() != null
            || (!blocked && m != null && m.isParking() && m.requestedWait() != WaitReason.IO);
    since = Meters.isTiming() && (blocked || waiting) ? System.nanoTime() : UNTIMED;
  }

  private void chargeAbsence() {
    if (since != UNTIMED) {
      long now = System.nanoTime();
      blockedNanos += blocked ? now - since : 0;
      waitedNanos += waiting ? now - since : 0;
      since = now;
    }
  }

  /** A carrier's times are slow to read, but they stand still for as long as its counts do. */
  private void advance(Thread carrier) {
    long waits = -1;
    if (carrier == Threads.CALL.currentCarrierThread() && WaitCounts.areLocated()) {
      long blocks = WaitCounts.blocks(carrier);
      if (!Meters.isTiming()) {
        moveMarks(carrier, blocks, -1, -1, -1);
        return;
      }
      waits = WaitCounts.waits(carrier);
      if (carrier == marked && blocks == blocksMark && waits == waitsMark) {
        charging = true;
        return;
      }
    }
    ThreadInfo now = infoOf(carrier);
    if (now == null) {
      charging = false;
      return;
    }
    moveMarks(
        carrier, Management.timesBlocked(now), waits, now.getBlockedTime(), now.getWaitedTime());
  }

  private void moveMarks(
      Thread carrier, long blocks, long waits, long blockedMillis, long waitedMillis) {
    if (carrier != marked) {
      marked = carrier;
    } else if (charging) {
      timesBlocked += blocks - blocksMark;
      blockedNanos += growth(blockedMillisMark, blockedMillis);
      waitedNanos += growth(waitedMillisMark, waitedMillis);
    }
    charging = true;
    blocksMark = blocks;
    waitsMark = waits;
    blockedMillisMark = blockedMillis;
    waitedMillisMark = waitedMillis;
  }

  private static long growth(long millisBefore, long millisNow) {
    return millisBefore < 0 ? 0 : Math.max(0, millisNow - millisBefore) * MILLISECOND;
  }

  /** See {@link Management.Natives#getThreadInfo1} for why another M is asked for a frame. */
  private static @Nullable ThreadInfo infoOf(Thread carrier) {
    try {
      @Nullable ThreadInfo[] result = new ThreadInfo[1];
      int frames = carrier == Threads.CALL.currentCarrierThread() ? 0 : 1;
      Management.JVM.getThreadInfo1(new long[] {Threads.id(carrier)}, frames, result);
      return result[0];
    } catch (OutOfMemoryError heapIsFull) {
      return null; // The switch must go on, so this turn is not measured.
    }
  }
}
