package gmp.runtime;

import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Puts a G on an M and takes it off. A G that can leave its M suspends, and the M finishes the job
 * on its own stack. One that cannot does the same steps <em>in place</em>, passes its P on, and
 * sleeps on its M until whoever dequeues it brings a P: Go's stoplockedm.
 */
record Switcher(
    Platform platform,
    Clock clock,
    Telemetry telemetry,
    GlobalRunQueue global,
    LongRunners longRunners,
    GPool pool,
    Adrift adrift,
    Dispatcher dispatcher,
    Timers timers,
    WorkFinder finder,
    WakerHabits habits,
    GroupQueues queues,
    Groups groups,
    Faults faults) {
  /** Makes a runnable G the M's running one, and lends it the P. */
  void begin(M m, G g) {
    m.curG = g;
    g.transition(GState.RUNNABLE, GState.RUNNING);
    telemetry.beganRunning(m.heldP(), g);
    run(m, g);
  }

  /** Lends the M's P to a G that is running already. */
  void run(M m, G g) {
    if (queues.on) {
      groups.begins(m, g);
    }
    telemetry.observer.started(m, m.heldP(), g);
    m.returnToG();
  }

  /** Called by a G, with stack reserved: switches away, and returns when it runs again. */
  void switchAway(M m, G g, Fiber fiber, SwitchReason why) {
    if (m.request != why) {
      m.request = why;
    }
    m.requested = true;
    boolean stays = g.isLocked() || fiber.staysOnM(why);
    if (stays || !fiber.suspend()) {
      if (why != SwitchReason.PARK && fiber.isCritical()) {
        m.requested = false;
      } else {
        switchInPlace(m, g, !stays);
        fiber.switchedInPlace(why);
      }
    }
  }

  /** As {@link #switchAway}, for a G that did not ask to give way. */
  void preempt(M m, G g, Fiber fiber) {
    if (!fiber.isCritical()) {
      telemetry.count(null, Counter.PREEMPTIONS, 1);
      telemetry.observer.preempting(m, g);
      switchAway(m, g, fiber, SwitchReason.PREEMPT);
    }
  }

  @DontInline
  private void switchInPlace(M m, G g, boolean pinned) {
    platform.enter();
    try {
      m.inScheduler = true;
      g.boundM = m;
      if (leave(m, g, true, pinned)) {
        awaitTurn(m, g);
      }
      if (!g.isLocked()) {
        g.boundM = null;
      }
      begin(m, g);
    } catch (Throwable failure) {
      throw faults.fatal(failure);
    } finally {
      platform.leave();
    }
  }

  /**
   * Carries out the request of a G that has stopped running.
   *
   * @param pinned whether the JVM has refused to take its stack off the M
   * @return false if the G is to run again at once, in which case it is runnable and the M has a P
   */
  @DontInline
  boolean leave(M m, G g, boolean inPlace, boolean pinned) {
    SwitchReason why = m.requested ? m.request : SwitchReason.MONITOR;
    m.requested = false;
    endSyscall(m, g);
    habits.stopped(m, g);
    WaitReason wait = why == SwitchReason.PARK ? m.requestedWait : null;
    telemetry.observer.stopped(
        m, g, why, why == SwitchReason.MONITOR ? WaitReason.MONITOR : wait, inPlace);
    if (why != SwitchReason.PREEMPT && why != SwitchReason.NO_P) {
      g.endLongRun();
    }
    boolean gone;
    if (why == SwitchReason.PARK) {
      park(m, g);
      gone = true;
    } else if (why == SwitchReason.MONITOR) {
      Fiber fiber = g.liveFiber();
      g.waitSince = clock.coarseNow;
      if (queues.on) {
        groups.inversions().blocks(fiber);
      }
      g.transition(GState.RUNNING, WaitReason.MONITOR.status());
      // With the P still on loan, since the JDK's part takes monitors of its own.
      fiber.blocked();
      reclaim(m);
      gone = true;
    } else {
      reclaim(m);
      g.transition(GState.RUNNING, GState.RUNNABLE);
      telemetry.becameRunnable(g);
      gone = requeue(m, g, why, pinned);
    }
    if (gone) {
      m.curG = null;
    }
    return gone;
  }

  /** Go's park_m. */
  private void park(M m, G g) {
    Fiber fiber = g.liveFiber();
    WaitReason reason = m.requestedWait;
    long deadline = m.requestedDeadline;
    Timer alarm = fiber.alarm;
    boolean armed = true;
    g.timed = deadline != Scheduler.NEVER;
    g.waitSince = clock.coarseNow;
    reclaim(m);
    if (g.timed && alarm != null) {
      armed = timers.add(m, alarm, deadline);
    }
    g.transition(GState.RUNNING, reason.status());
    // The wait must be published before the look for an early waker.
    VarHandle.fullFence();
    boolean early = !armed || fiber.signal || (reason == WaitReason.PARK && fiber.permit);
    if (early && g.claim(reason.status())) {
      // Queued like any other: by now this may be a later wait of the G's, on another M.
      telemetry.readied(g);
      if (g.release()) {
        return;
      } else if (m.p != null) {
        m.p.queue.pushNext(g);
      } else {
        global.push(g);
        dispatcher.wakeP();
      }
    }
  }

  /** Queues a runnable G, or returns false if it is to keep this M and its P. */
  private boolean requeue(M m, G g, SwitchReason why, boolean pinned) {
    // A P that waits for an M has Gs that have waited longer, and this M may be the only one.
    boolean neededElsewhere = m.p == null && dispatcher.isStarving() && g.boundM == null;
    if (m.p == null && !neededElsewhere && !queues.holdsBack(g) && dispatcher.tryAcquireP(m)) {
      m.heldP().beginSlice();
      return false;
    }
    P p = m.p;
    if (p != null
        && (why == SwitchReason.GOSCHED || (why == SwitchReason.YIELD && p.stealView.isEmpty()))
        && !longRunners.includes(g)) {
      // Or the G would come straight back, ahead of those that it meant to let run. A long runner
      // queues behind those anyway, and long runners that yield in turn would shut out the rest.
      p.longTurnAt = p.schedTick;
    }
    if (queues.takes(g)) {
      queues.pushStopped(g, why == SwitchReason.YIELD || why == SwitchReason.GOSCHED);
      dispatcher.wakeP();
    } else if (p != null
        && why == SwitchReason.YIELD
        && (!p.stealView.isEmpty() || global.isEmpty())) {
      p.queue.push(g);
      if (p.stealView.hasNext()) {
        // No M may have been woken for that G, if this one was expected to wait.
        VarHandle.fullFence();
        dispatcher.wakeP();
      }
    } else if (pinned && (why == SwitchReason.PREEMPT || why == SwitchReason.NO_P)) {
      // It may be loading or initializing a class, and each G that meets that class would cost an
      // M.
      if (p != null) {
        p.urgentJumped = true;
      }
      g.endLongRun();
      global.pushUrgent(g);
      dispatcher.wakeP();
    } else if (longRunners.includes(g)) {
      longRunners.push(g);
      dispatcher.wakeP();
    } else {
      global.push(g);
      dispatcher.wakeP();
    }
    return true;
  }

  /** Go's goexit0. */
  @DontInline
  void exit(M m, G g) {
    endSyscall(m, g);
    telemetry.observer.stopped(m, g, SwitchReason.EXIT, null, false);
    if (queues.on && g.isLocked()) {
      m.meter.settle(m.thread); // The clock ends with the thread.
    }
    reclaim(m);
    m.curG = null;
    g.transition(GState.RUNNING, GState.DEAD);
    g.liveFiber().g = null;
    g.fiber = null;
    g.boundM = null;
    m.wokeAt = 0;
    g.forgetHabits();
    g.threadLocks = 0;
    g.declaredSyscalls = 0;
    pool.give(m.p, g);
  }

  /** Takes the P back from the G, or learns that sysmon has. */
  void reclaim(M m) {
    m.reclaimP();

    if (m.adrift) {
      m.adrift = false;
      m.returnedAdriftAt = 0;
      if (m.detachedUntil != 0) {
        m.detachedUntil = 0;
        adrift.detached.decrementAndGet();
      }
      adrift.count.decrementAndGet();
    }
  }

  /** Sleeps until the bound G {@code g} has been dequeued, and returns with a P for it. */
  @DontInline
  void awaitTurn(M m, G g) {
    if (m.p != null) {
      G next = finder.nearby(m.heldP());
      if (next == g) {
        timers.announce(m);
        return;
      }
      passP(m, next);
    } else {
      // No M need be on its way to poll or to watch timers, and this one will not.
      timers.announce(m);
      if (dispatcher.needsSleeper()) {
        dispatcher.wakeP();
      }
    }
    dispatcher.awaitP(m);
  }

  /** Gives up the P, if any, of an M that is about to block or end. */
  void passP(M m) {
    P p = m.p;
    if (p != null) {
      passP(m, finder.nearby(p));
    }
  }

  /** A bound G gets the P directly, which saves waking an M only to pass the P on. */
  private void passP(M m, @Nullable G next) {
    P p = m.releaseP();
    telemetry.count(p, Counter.HANDOFFS, 1);
    M bound = next == null ? null : next.boundM;
    if (bound != null) {
      dispatcher.give(bound, p);
    } else {
      if (next != null) {
        p.queue.pushNext(next);
      }
      dispatcher.handoff(p);
    }
    timers.announce(m);
  }

  /** Marks the G as running if it was in a system call. */
  void endSyscall(M m, G g) {
    if (g.lvStatus() == GState.SYSCALL) {
      g.transition(GState.SYSCALL, GState.RUNNING);
      telemetry.observer.syscallExited(m, g);
    }
  }
}
