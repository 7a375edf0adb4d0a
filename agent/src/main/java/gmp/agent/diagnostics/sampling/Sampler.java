package gmp.agent.diagnostics.sampling;

import gmp.agent.diagnostics.inspect.Call.Refusal;
import gmp.agent.diagnostics.sight.Lookout;
import gmp.agent.diagnostics.sight.OsThreads;
import gmp.agent.diagnostics.sight.Sighting;
import gmp.agent.engine.Installed;
import gmp.agent.jdk.OsUsage;
import gmp.runtime.OsThread;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** A thread that takes {@link Rounds} for as long as a command wants them, at a bounded cost. */
final class Sampler implements Runnable {
  /** Hears of each round, on the sampler's thread and with its own monitor held. */
  interface Listener {
    /** A thread, with those that it stands for, has spent {@code nanos} as it was seen. */
    void charge(Sighting seen, @Nullable Sighting holder, long nanos);

    /** Ends a round, which covers {@code nanos} by the wall clock. */
    void covered(long nanos);
  }

  private static final long PERIOD_NANOS = 10_000_000;

  /** A round and the rest after it last at least this many times the round's cost. */
  static final int THRIFT = 20;

  private final Listener listener;
  private final long nanos;
  private final OsThread thread = Installed.platform().newThread("gmp-sampler", null, this);
  private volatile boolean stopped;
  private volatile boolean finished;
  private volatile @Nullable Throwable failure;

  /** The rounds will cover exactly {@code nanos}, unless they are stopped. */
  Sampler(Listener listener, long nanos) {
    this.listener = listener;
    this.nanos = nanos;
  }

  void start() {
    thread.launch();
  }

  void stop() {
    stopped = true;
    thread.wake();
  }

  /** Whether the listener has heard of the last round. */
  boolean hasFinished() throws Refusal {
    boolean done = finished;
    if (failure != null) {
      throw new Refusal("could not sample its threads: " + failure);
    }
    return done;
  }

  @Override
  public void run() {
    try {
      sample();
    } catch (RuntimeException | LinkageError | VirtualMachineError e) {
      failure = e;
    } finally {
      finished = true;
    }
  }

  private void sample() {
    Lookout lookout = new Lookout();
    Rounds rounds = new Rounds(lookout);
    long began = System.nanoTime();
    long cost = 0;
    for (long covered = 0; covered < nanos && !stopped; ) {
      // At random, so that the rounds cannot keep step with a cycle in the program.
      long period = Math.max(PERIOD_NANOS, cost * THRIFT);
      long gap = period / 2 + ThreadLocalRandom.current().nextLong(period);
      restUntil(began + Math.min(covered + gap, nanos));
      long now = Math.min(System.nanoTime() - began, nanos);
      long before = spent(lookout);
      rounds.take(now - covered, listener);
      long last = spent(lookout) - before;
      // The first round loads classes, and any round may meet a collection.
      cost = covered == 0 ? 0 : (3 * cost + last) / 4;
      covered = now;
    }
  }

  private void restUntil(long nanoTime) {
    for (long left = 1; left > 0 && !stopped; ) {
      left = nanoTime - System.nanoTime();
      thread.parkFor(left);
    }
  }

  /** This thread's CPU time, and the time for which it has stopped the others. */
  private static long spent(Lookout lookout) {
    long cpu = OsThreads.cpuNanos(OsUsage.CALLER);
    return cpu < 0 ? System.nanoTime() : cpu + lookout.pausedNanos();
  }
}
