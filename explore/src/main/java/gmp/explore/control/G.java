package gmp.explore.control;

import gmp.explore.jdk.Threads;
import gmp.explore.jdk.internal.vm.Continuation;
import gmp.explore.jdk.internal.vm.ContinuationScope;
import org.jspecify.annotations.Nullable;

/** One of the program's threads, platform or virtual, within one schedule. */
public final class G {
  static final ContinuationScope SCOPE = new ContinuationScope("gmp-explore");
  private static final Site START = Site.of(Op.WAKE, "start");

  /** The G that the exploring OS thread is running. Other threads may read a stale one. */
  static @Nullable G running;

  /** Its place in the order of starts; main is 0. */
  public final int id;

  public final Thread thread;

  /** For the strategy to use as it likes. */
  public double priority;

  final Schedule schedule;
  final Continuation continuation;

  /** Null except under a debugger, from its first turn on. */
  @Nullable Host host;

  long steps;
  long stepsBeforeSpin;
  Site site = START;
  @Nullable Object target;

  @Nullable Wait wait;
  boolean ended;
  boolean permit;
  long deadline = Clock.NEVER;

  /** The monitor that it waits to enter, or to be notified on. */
  @Nullable Monitor monitor;

  boolean quiet;
  int seals;

  /** The JDK's object that the program called last. */
  @Nullable Object receiver;

  /** Whether the step of that call stands for the first step inside it. */
  boolean justCalled;

  /** The step at which it last gave out an identity hash, and how many it gave out there. */
  long hashStep;

  int hashes;
  int quietHashes;

  /** The step at which it last went round a loop, and how many rounds it has made since. */
  long roundsStep;

  int rounds;

  G(Schedule schedule, int id, Thread thread) {
    this.schedule = schedule;
    this.id = id;
    this.thread = thread;
    continuation = new Continuation(SCOPE, new ThreadLife(this));
  }

  /** Runs this G until it switches out or ends. */
  void runTurn() {
    Thread carrier = Thread.currentThread();
    if (Host.NEEDED && host == null) {
      host = new Host(this);
    }
    running = this;
    try {
      if (host != null) {
        host.runTurn();
      } else {
        Threads.setCurrent(carrier, thread);
        continuation.run();
      }
    } finally {
      running = null;
      Threads.setCurrent(carrier, carrier);
    }
  }

  /** Returns at this G's next turn, or at once with false if native code is beneath it. */
  boolean switchOut() {
    return host != null ? host.switchOut() : leaveOsThread();
  }

  static boolean leaveOsThread() {
    try {
      return Continuation.yield(SCOPE);
    } catch (IllegalStateException pinned) {
      return false;
    }
  }

  /** Its schedule has ended. */
  void abandon() {
    if (host != null) {
      host.abandon();
    }
  }

  /** The caller's G, or null if the caller is not under control. */
  static @Nullable G self() {
    G g = running;
    return g != null && g.thread == Thread.currentThread() ? g : null;
  }

  /** The caller's G, unless it is sealed. */
  static @Nullable G unsealed() {
    G g = self();
    return g != null && g.seals == 0 ? g : null;
  }

  /** How many steps it has taken, the one that it is at included. */
  public long steps() {
    return steps;
  }

  /** Where it has stopped. */
  public Site site() {
    return site;
  }

  /** The object that it is about to use, if that is known. */
  public @Nullable Object target() {
    return target;
  }

  public @Nullable Wait waitsFor() {
    return wait;
  }

  public boolean hasDeadline() {
    return deadline != Clock.NEVER;
  }

  public Schedule schedule() {
    return schedule;
  }

  public boolean canRun() {
    return !ended && wait == null;
  }

  public boolean hasEnded() {
    return ended;
  }

  /** The thread that holds the monitor or lock that it waits for. */
  public @Nullable Thread blocker() {
    if (wait == Wait.MONITOR && monitor != null && monitor.owner != null) {
      return monitor.owner.thread;
    }
    return wait == Wait.PARK ? Threads.lockOwner(thread) : null;
  }

  /** Its stack, while it is switched out. */
  public StackTraceElement[] stack() {
    if (ended || steps == 0) {
      return new StackTraceElement[0];
    }
    return host != null ? host.stack() : continuation.getStackTrace();
  }
}
