package gmp.explore.control;

import gmp.explore.control.Ending.Kind;
import gmp.explore.jdk.Threads;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One run of the program, in which one G runs at a time and a strategy says which. */
public final class Schedule {
  private static final Site END = Site.of(Op.WAIT, "end");

  /** The schedule that is running, for the watchdog. */
  static volatile @Nullable Schedule current;

  final Rules rules;
  final Clock clock = new Clock(this);
  final Pace pace;
  final Monitors monitors = new Monitors(this);
  final Sockets sockets = new Sockets(this);
  final JdkState jdk = new JdkState();
  final Shutdown shutdown = new Shutdown(this);

  /** The Gs that could run but do not, the longest waiting first. */
  final List<G> ready = new ArrayList<>();

  /** How often a G has been sealed, which shows the watchdog that classes are loading. */
  long sealings;

  private final Strategy strategy;
  private final boolean everyStep;
  private final List<G> all = new ArrayList<>();
  private final Map<Long, G> byThreadId = new HashMap<>();
  private final List<Deviation> deviations = new ArrayList<>();
  private @Nullable Consumer<G> observer;
  private @Nullable G next;
  private @Nullable Ending ending;
  private int switches;
  private long trace;

  /** Prepares a schedule that gives up at {@code realDeadline}, a {@code System.nanoTime}. */
  public Schedule(Rules rules, Strategy strategy, long realDeadline) {
    this.rules = rules;
    this.strategy = strategy;
    everyStep = strategy.wantsEveryStep();
    pace = new Pace(this, realDeadline);
  }

  /** Has {@code observer} called with each G that has just had a turn. */
  public void observe(Consumer<G> observer) {
    this.observer = observer;
  }

  /** Runs {@code main} in a new thread, until the program would exit or has failed. */
  public Ending run(Runnable main) {

    current = this;
    next = add(jdk.reset(rules.seed(), main));
    while (ending == null) {
      G g = next;
      next = null;
      if (g == null) {
        throw new IllegalStateException("no G was chosen");
      }
      ready.remove(g);
      pace.startTurn();
      g.runTurn();
      afterTurn(g);
    }
    for (G g : all) {
      g.abandon();
    }
    current = null;
    sockets.closeAll();
    return ending;
  }

  private void afterTurn(G g) {
    switches++;
    trace = Mixer.mix(trace + g.steps * 31 + g.id);
    if (observer != null) {
      observer.accept(g);
    }
    if (ending == null && g.ended) {
      shutdown.ended(g);
    }
    if (ending != null) {
      return;
    }
    if (next != null) {
      ready.add(g);
      return;
    }
    sockets.wakeReady();
    while (ready.isEmpty() && ending == null) {
      if (!clock.jump() && !sockets.awaitReady()) {
        shutdown.nobodyCanRun();
      }
    }
    if (ending == null) {
      next = ready.size() == 1 ? ready.get(0) : choose(g, ready.get(0));
    }
  }

  /** Takes a step, at which other Gs may run first if {@code shared} says that it could matter. */
  void step(G g, Site site, @Nullable Object target, boolean shared) {
    g.steps++;
    g.justCalled = false;
    boolean turnIsOver = pace.count(site.op);
    if (ending != null) {
      leave(g);
    }
    if ((shared || everyStep || turnIsOver) && !ready.isEmpty()) {
      g.site = site;
      g.target = target;
      G chosen = choose(g, turnIsOver ? ready.get(0) : g);
      if (chosen != g) {
        next = chosen;
        if (!g.switchOut()) {
          next = null;
        }
      }
    }
  }

  private G choose(G g, G usual) {
    G chosen = strategy.next(g, ready, usual);
    if (chosen != usual) {
      deviations.add(new Deviation(g.id, g.steps, chosen.id));
    }
    return chosen;
  }

  /** Chooses one of a monitor's waiters. */
  int chooseWaiter(G g, int waiters) {
    g.steps++;
    int chosen = waiters == 1 ? 0 : strategy.notified(g, waiters);
    if (chosen != 0) {
      deviations.add(new Deviation(g.id, g.steps, chosen));
    }
    return chosen;
  }

  /** Stops {@code g} until it is woken, or until {@code deadline} on the virtual clock. */
  void block(G g, Wait wait, Site site, @Nullable Object target, long deadline) {
    g.steps++;
    g.site = site;
    g.target = target;
    pace.count(Op.WAIT);
    suspend(g, wait, deadline);
    if (!g.switchOut()) {
      refuse(g, "a wait beneath native code or a class initializer of the JDK");
    }
  }

  /** Records that {@code g}, which is not among the ready, waits. */
  void suspend(G g, Wait wait, long deadline) {
    g.wait = wait;
    clock.setDeadline(g, deadline);
    int waiting = deadline == Clock.NEVER ? Threads.WAITING : Threads.TIMED_WAITING;
    int status =
        switch (wait) {
          case MONITOR -> Threads.BLOCKED;
          case SOCKET, INITIALIZER -> Threads.RUNNABLE;
          default -> waiting;
        };
    Threads.setStatus(g.thread, status);
  }

  /** Lets {@code g} run again, if it waits. */
  void wake(G g) {
    if (g.wait != null) {
      g.wait = null;
      clock.setDeadline(g, Clock.NEVER);
      Threads.setStatus(g.thread, Threads.RUNNABLE);
      ready.add(g);
    }
  }

  /** Makes a G of a thread that is being started. */
  G add(Thread thread) {
    G g = new G(this, all.size(), thread);
    all.add(g);
    byThreadId.put(Threads.id(thread), g);
    Threads.setStatus(thread, Threads.RUNNABLE);
    shutdown.started(g);
    strategy.started(g);
    ready.add(g);
    return g;
  }

  /** Takes the last step of {@code g}. */
  void retire(G g) {
    g.steps++;
    g.site = END;
    g.target = null;
    g.ended = true;
  }

  /** The G of a thread of this schedule. */
  public @Nullable G find(Object thread) {
    G g = thread instanceof Thread t ? byThreadId.get(Threads.id(t)) : null;
    return g != null && g.thread == thread ? g : null;
  }

  /** Whether some Gs wait for each other's locks or monitors, with no deadline. */
  boolean hasLockCycle() {
    for (G first : all) {
      G g = first;
      for (int hops = 0; g != null && hops < all.size(); hops++) {
        Thread blocker = g.hasDeadline() ? null : g.blocker();
        g = blocker == null ? null : find(blocker);
        if (g == first) {
          return true;
        }
      }
    }
    return false;
  }

  /** Ends the schedule at the next step or switch. The first ending counts. */
  void end(Ending how) {
    if (ending == null) {
      ending = how;
    }
  }

  /** Ends the schedule because {@code g}, the caller, does {@code what}. It does not return. */
  void refuse(G g, String what) {
    end(new Ending(Kind.UNCONTROLLED, g, new Throwable(), what));
    leave(g);
  }

  /** Leaves a schedule that has ended. As at a JVM's exit, no {@code finally} block runs. */
  void leave(G g) {
    g.switchOut();
    // Native code is beneath it, so the only way off the OS thread is to unwind.
    g.seals++;
    throw new VirtualMachineError("the schedule has ended") {};
  }

  /** Every G so far, by id. */
  public List<G> threads() {
    return all;
  }

  public List<Deviation> deviations() {
    return deviations;
  }

  public Rules rules() {
    return rules;
  }

  public int switches() {
    return switches - 1;
  }

  public long steps() {
    return pace.steps;
  }

  /** Whether it would have gone on for ever, had it not been stopped. */
  public boolean wasEndless() {
    return pace.endless;
  }

  /** Whether the clock jumped while a thread could run. */
  public boolean wasHurried() {
    return pace.hurried;
  }

  /** The virtual time since the start, in nanoseconds. */
  public long elapsed() {
    return clock.now;
  }

  /** The threads that would have kept the JVM alive after main had ended. */
  public List<G> leftovers() {
    return shutdown.leftovers;
  }

  /** How many of those wait for ever, other than for a pool's next task. */
  public int stuck() {
    return shutdown.stuck;
  }

  /** A number that is the same for schedules that switched at the same steps. */
  public int trace() {
    return (int) trace & 0xffff;
  }
}
