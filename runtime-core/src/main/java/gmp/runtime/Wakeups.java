package gmp.runtime;

import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Makes waiting Gs runnable, and puts runnable ones in the right queue. Callers have reserved their
 * stack.
 */
record Wakeups(
    Platform platform,
    Telemetry telemetry,
    GlobalRunQueue global,
    Dispatcher dispatcher,
    WakerHabits habits,
    GroupQueues groups,
    Faults faults) {
  /** A timer that wakes the fiber. */
  Timer alarmFor(Fiber fiber) {
    return new Alarm(fiber);
  }

  /** Go's goready. */
  void wake(Fiber fiber) {
    G g = fiber.claimOrSignal();
    if (g != null) {
      ready(g);
    }
  }

  /** Queues a G whose wait the caller has ended. */
  @DontInline
  void ready(G g) {
    telemetry.readied(g);
    if (g.release()) {
      return;
    }
    M m = platform.currentM();
    boolean queued =
        m != null && (!groups.on || groups.mayFollow(m.runningG(), g)) && offerToLentP(m, g);
    if (m == null || !queued) {
      enqueueInScheduler(m, g);
    } else if (dispatcher.wantsSpinner()) {
      G waker = m.runningG();
      if (waker == null || !WakerHabits.isTrusted(waker)) {
        enqueueInScheduler(m, null);
      }
      if (waker != null) {
        habits.woke(m, waker);
      }
    }
  }

  /**
   * Fills an empty runnext without ending the loan of its P. If the loan still stands afterwards,
   * whoever takes the P will see the G. If not, the P may be idle, so the G is taken back.
   */
  private static boolean offerToLentP(M m, G g) {
    P p = m.p;
    return p != null
        && m.hasLoan()
        && p.stealView.replaceNext(null, g)
        && (m.hasLoan() || !p.stealView.replaceNext(g, null));
  }

  /** Null stands for a G that is queued already, and needs only a P to be woken for it. */
  @DontInline
  private void enqueueInScheduler(@Nullable M m, @Nullable G g) {
    platform.enter();
    try {
      boolean fromG = m != null && !m.inScheduler;
      if (m != null) {
        m.enterFromG();
      }
      P p = m == null ? null : m.p;
      if (g != null && p != null && !fromG && p.stealView.isEmpty() && !groups.takes(g)) {
        // The M is between two Gs, and will take this one next.
        p.queue.pushNext(g);
      } else if (g != null) {
        put(p, g);
      } else {
        dispatcher.wakeP();
      }
      if (m != null && fromG) {
        m.returnToG();
      }
    } catch (Throwable failure) {
      throw faults.fatal(failure);
    } finally {
      platform.leave();
    }
  }

  void put(@Nullable P p, G g) {
    if (groups.takes(g)) {
      groups.push(g);
    } else if (p != null) {
      p.queue.pushNext(g);
    } else {
      global.push(g);
    }
    dispatcher.wakeP();
  }

  /** Go's injectglist: one G of the chain for each idle P, and the rest for the caller's own. */
  @DontInline
  void inject(@Nullable P mine, @Nullable G woken) {
    G chain = groups.on ? withoutGrouped(mine, woken) : woken;
    int total = 0;
    int shared = 0;
    int share = mine == null ? Integer.MAX_VALUE : dispatcher.idlePCount();
    G rest = chain;
    for (; rest != null && shared < share; rest = rest.link) {
      shared++;
    }
    if (chain != null && shared > 0) {
      global.pushChain(chain, shared);
      dispatcher.startIdlePs(shared);
    }
    for (; rest != null && mine != null; total++) {
      G g = rest;
      rest = g.link;
      g.link = null;
      mine.queue.push(g);
    }
    if (total + shared > 0) {
      telemetry.count(mine, Counter.NETPOLL_WAKEUPS, (long) total + shared);
      // A push to the ring is only a release store, which the load in wakeP could pass.
      VarHandle.fullFence();
      dispatcher.wakeP();
    }
  }

  /** Queues the Gs of a chain that belong in their groups' queues, and returns the rest. */
  private @Nullable G withoutGrouped(@Nullable P mine, @Nullable G chain) {
    G first = null;
    G last = null;
    for (G g = chain, next; g != null; g = next) {
      next = g.link;
      g.link = null;
      if (groups.takes(g)) {
        telemetry.count(mine, Counter.NETPOLL_WAKEUPS, 1);
        put(null, g);
      } else if (last == null) {
        first = g;
        last = g;
      } else {
        last.link = g;
        last = g;
      }
    }
    return first;
  }

  /** Moves the Gs of a P that the caller owns to the front of the global queue, in order. */
  void evacuate(P p) {
    G first = p.queue.pollNext();
    G last = first;
    int count = first == null ? 0 : 1;
    for (G g = p.queue.poll(); g != null; g = p.queue.poll()) {
      if (last == null) {
        first = g;
      } else {
        last.link = g;
      }
      last = g;
      count++;
    }
    if (first != null) {
      global.pushChainFirst(first, count);
    }
  }

  private final class Alarm extends Timer {
    private final Fiber sleeper;

    Alarm(Fiber sleeper) {
      this.sleeper = sleeper;
    }

    @Override
    protected void fire() {
      wake(sleeper);
    }
  }
}
