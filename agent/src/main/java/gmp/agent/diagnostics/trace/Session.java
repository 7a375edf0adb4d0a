package gmp.agent.diagnostics.trace;

import gmp.agent.base.Log;
import gmp.agent.diagnostics.incident.Incidents;
import gmp.agent.diagnostics.inspect.Observers;
import gmp.agent.engine.Engine;
import gmp.agent.engine.Installed;
import gmp.runtime.Fiber;
import gmp.runtime.OsThread;
import gmp.runtime.Scheduler;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * The recording of events, for as long as any sink wants them. The file of {@code trace=}, the
 * flight recorder and every {@code record} share one, and its thread. With no sink there is none.
 *
 * <p>{@link #LOCK} guards the sinks and the order of rounds. No scheduler code takes it.
 */
final class Session implements Runnable {
  static final Object LOCK = new Object();

  private static final long MILLISECOND = 1_000_000;

  /** What {@code kill -9} can lose. */
  static final long ROUND = 100 * MILLISECOND;

  /** The mean time between looks. */
  private static final long LOOK = 10 * MILLISECOND;

  /** The same for the flight recorder alone, while no G on an M needs watching. */
  private static final long CALM_LOOK = 30 * MILLISECOND;

  /** Looking at a crowd of Ms may take one part in this many of the time. */
  private static final int LOOKING_SHARE = 100;

  // So may reading stacks, for a trace that was asked for and for the flight recorder alone.
  private static final int READING_SHARE = 100;
  private static final int BACKGROUND_READING_SHARE = 400;

  /** The buffers have room for this many introductions, whatever the names. */
  private static final int INTRODUCTIONS_A_ROUND = 20_000;

  private static final int LONGEST_TEXT = 200;

  private static @Nullable Session current;

  /** Takes rounds, under {@link #LOCK}. It must not wait. */
  interface Sink {
    void accept(Round round);
  }

  private final Engine engine = Installed.engine();
  private final Scheduler scheduler = Installed.scheduler();
  private final Buffers buffers = new Buffers(scheduler.procs());
  private final long unixMillisAtZero = System.currentTimeMillis();
  private final Causes causes = new Causes(engine);
  private final Tracer tracer = new Tracer(buffers, causes);
  private final GroupEvents groups = new GroupEvents(buffers);
  private final Sites sites = new Sites(buffers);
  private final OsThread thread = Installed.platform().newThread("gmp-trace", null, this);

  /** Replaced under the lock. */
  private volatile List<Sink> sinks = List.of();

  private volatile @Nullable Runnable pauses;

  /** When the last round ended. */
  private volatile long reached;

  private Session() {}

  /** Gives the sink every round from now on, beginning with a generation. */
  static Session join(Sink sink) {
    synchronized (LOCK) {
      Session session = current == null ? new Session() : current;
      session.flush();
      session.tracer.beginGeneration();
      if (sink instanceof Feed feed) {
        session.open(feed, session.reached);
      }
      List<Sink> next = new ArrayList<>(session.sinks);
      next.add(sink);
      session.sinks = next;
      boolean joined = false;
      try {
        if (current == null) {
          current = session;
          session.start();
        }
        session.introduceEveryone();
        joined = true;
      } finally {
        if (!joined) {
          session.leave(sink);
        }
      }
      return session;
    }
  }

  private void start() {
    Observers.set(scheduler, tracer, true);
    Incidents.listen(sites, true);
    thread.launch();
  }

  /** The sink gets no more rounds. After the last has left, nothing of the session runs. */
  void leave(Sink sink) {
    synchronized (LOCK) {
      List<Sink> next = new ArrayList<>(sinks);
      if (!next.remove(sink)) {
        return;
      }
      sinks = next;
      if (next.isEmpty()) {
        current = null;
        buffers.close();
        Observers.set(scheduler, tracer, false);
        Incidents.listen(sites, false);
        thread.wake();
      }
    }
  }

  /** Begins a trace at the start of a generation, with all that its events will refer to. */
  void open(Feed feed, long time) {
    List<Block> opening = new ArrayList<>();
    String about = engine.name() + "\n" + System.getProperty("java.version");
    long slice = engine.options().sliceNanos();
    long unixMillis = unixMillisAtZero + time / MILLISECOND;
    byte[] text = Tracer.encode(about, LONGEST_TEXT);
    opening.add(Block.of(time, Format.BEGIN, scheduler.procs(), slice, unixMillis, text));
    List<String> labels = Causes.labels();
    for (int i = 0; i < labels.size(); i++) {
      opening.add(
          Block.of(time, Format.REASON, i, 0, 0, Tracer.encode(labels.get(i), LONGEST_TEXT)));
    }
    sites.addDefinitionsTo(opening, time);
    feed.open(time, opening);
  }

  /** The next round begins a generation. Call it from {@link Sink#accept}. */
  void beginGeneration() {
    tracer.beginGeneration();
  }

  /** Records each G that this generation has had no word of, such as one that only waits. */
  void introduceEveryone() {
    int count = 0;
    for (Fiber fiber : scheduler.fibers()) {
      tracer.introduce(fiber);
      if (++count % INTRODUCTIONS_A_ROUND == 0) {
        flush();
      }
    }
  }

  /** Gives the sinks every event so far. */
  void flush() {
    synchronized (LOCK) {
      groups.record();
      Round round = Round.collect(buffers, reached);
      reached = round.ended();
      for (Sink sink : sinks) {
        sink.accept(round);
      }
    }
  }

  /** Records the incidents and pauses that would otherwise wait for their next round. */
  void catchUp() {
    Incidents.catchUp();
    recordPauses();
  }

  /** Ends a trace with every event so far, for one of the format's reasons. */
  void finish(Feed feed, int why) {
    catchUp();
    synchronized (LOCK) {
      flush();
      feed.finish(why);
      leave(feed);
    }
  }

  @Override
  public void run() {
    MSampler ms = new MSampler(buffers, tracer, causes, sites);
    WaiterSampler waiters = new WaiterSampler(causes, sites);
    SplittableRandom random = new SplittableRandom();
    long leastCost = 0;
    for (boolean first = true; !sinks.isEmpty(); first = false) {
      try {
        long began = buffers.now();
        ms.look();
        // A look may seem dear only because this thread lost the CPU.
        leastCost = Math.min(buffers.now() - began, 2 * leastCost + 1000);
        if (first) {
          watchPauses();
        }
        recordPauses();
        sites.beginRound(isBackground() ? BACKGROUND_READING_SHARE : READING_SHARE);
        ms.readStacks();
        waiters.readStacks();
      } catch (RuntimeException | LinkageError | VirtualMachineError e) {
        // The trace has fewer samples.
      }
      flushIfDue();
      // The period varies, so that the looks cannot keep step with the program.
      long least = isBackground() && ms.isCalm() ? CALM_LOOK : LOOK;
      long period = Math.min(ROUND, Math.max(least, leastCost * LOOKING_SHARE));
      thread.parkFor(period / 2 + random.nextLong(period));
    }
  }

  private void flushIfDue() {
    try {
      if (buffers.now() - reached >= ROUND) {
        flush();
      }
    } catch (OutOfMemoryError full) {
      // The trace lacks some of this round.
    }
  }

  private boolean isBackground() {
    List<Sink> all = sinks;
    return all.size() == 1 && !(all.get(0) instanceof Feed);
  }

  private static boolean canWatchPauses() {
    return ModuleLayer.boot().findModule("jdk.management").isPresent();
  }

  /** Does the slow part of starting, for a short trace that should have pauses from its start. */
  static void prepare() {
    if (canWatchPauses()) {
      Pauses.load();
    }
  }

  /** Loading the JDK's management classes is slow, so it has a thread to itself. */
  private void watchPauses() {
    if (!canWatchPauses()) {
      return;
    }
    Runnable load =
        new Runnable() {
          @Override
          public void run() {
            try {
              pauses = new Pauses(buffers);
            } catch (RuntimeException | LinkageError | OutOfMemoryError e) {
              Log.detail("the trace will have no GC pauses: " + e);
            }
          }
        };
    Installed.platform().newThread("gmp-trace-setup", null, load).launch();
  }

  private void recordPauses() {
    Runnable watcher = pauses;
    if (watcher != null) {
      watcher.run();
    }
  }
}
