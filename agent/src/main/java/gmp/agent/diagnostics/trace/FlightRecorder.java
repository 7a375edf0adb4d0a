package gmp.agent.diagnostics.trace;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Go's flight recorder, and {@code recorder=}: it keeps the latest generations of the trace in the
 * heap, and drops the oldest. Everything here is guarded by {@link Session#LOCK}.
 */
public final class FlightRecorder implements Session.Sink {
  /** What is kept is dropped in about this many parts. */
  private static final int GENERATIONS = 8;

  private static @Nullable FlightRecorder instance;

  private final ArrayDeque<Generation> generations = new ArrayDeque<>();
  private final long mostBytes = heapAllowed();
  private @Nullable Session session;
  private long lengthNanos;
  private long bytes;

  /** Whether the next round begins a generation. */
  private boolean due = true;

  /** Whether a trace is being put together, whose beginning must not be dropped meanwhile. */
  private boolean saving;

  private FlightRecorder() {}

  /**
   * Keeps this much of the latest trace from now on, starting the recorder if need be. Zero stops
   * it and drops what it has. Call it from a thread that is no G, once this package is defined.
   */
  public static void keep(long nanos) {
    synchronized (Session.LOCK) {
      FlightRecorder recorder = instance == null ? new FlightRecorder() : instance;
      recorder.lengthNanos = nanos;
      if (recorder.session == null && nanos > 0) {
        recorder.session = Session.join(recorder);
      } else if (recorder.session != null && nanos == 0) {
        recorder.session.leave(recorder);
      }
      instance = nanos > 0 ? recorder : null;
    }
  }

  /** The most that the recorder, or a trace that waits for its reader, takes of the heap. */
  static long heapAllowed() {
    return Math.min(64L << 20, Runtime.getRuntime().maxMemory() / 16);
  }

  /** A whole trace of what the recorder holds; null if it is off. */
  static @Nullable Feed save() {
    synchronized (Session.LOCK) {
      return instance == null || instance.session == null ? null : instance.save(instance.session);
    }
  }

  private Feed save(Session source) {
    source.catchUp();
    source.flush();
    saving = true;
    try {
      source.introduceEveryone();
      source.flush();
    } finally {
      saving = false;
    }
    Feed feed = new Feed(Format.SIZE_LIMIT, Long.MAX_VALUE);
    source.open(feed, generations.element().began);
    for (Generation generation : generations) {
      for (Round round : generation.rounds) {
        feed.accept(round);
      }
    }
    feed.finish(Format.ON_REQUEST);
    return feed;
  }

  @Override
  public void accept(Round round) {
    if (due) {
      generations.add(new Generation(round.began()));
      due = false;
    }
    Generation newest = generations.getLast();
    newest.rounds.add(round);
    newest.ended = round.ended();
    newest.bytes += round.bytes();
    bytes += round.bytes();
    if (saving || session == null) {
      return;
    }
    while (generations.size() > 1
        && (bytes > mostBytes || round.ended() - generations.element().ended >= lengthNanos)) {
      bytes -= generations.remove().bytes;
    }
    if (newest.ended - newest.began >= lengthNanos / GENERATIONS
        || newest.bytes >= mostBytes / GENERATIONS) {
      session.beginGeneration();
      due = true;
    }
  }

  private static final class Generation {
    final List<Round> rounds = new ArrayList<>();
    final long began;
    long ended;
    long bytes;

    Generation(long began) {
      this.began = began;
    }
  }
}
