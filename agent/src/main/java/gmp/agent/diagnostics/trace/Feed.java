package gmp.agent.diagnostics.trace;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;

/**
 * One trace on its way to a file or a command. The session adds rounds and never waits for the one
 * reader, which takes bytes. A trace that ends after a whole round has no gaps.
 */
final class Feed implements Session.Sink {
  private static final int CLOSING_BYTES = 256;

  private final Queue<Block> waiting = new ConcurrentLinkedQueue<>();
  private final AtomicLong waitingBytes = new AtomicLong();
  private final long mostWaiting;

  // These are guarded by this object's lock.
  private long room;
  private long reached;
  private long lost;
  private long length = Long.MAX_VALUE;

  /** The moment that is zero in this trace. */
  private volatile long origin;

  private volatile boolean finished;
  private volatile boolean reachedLimit;

  /** Belongs to the reader. */
  private boolean wroteHeader;

  /**
   * @param limit the most bytes in the trace
   * @param mostWaiting once this many bytes wait for the reader, rounds are lost
   */
  Feed(long limit, long mostWaiting) {
    this.room = limit - Format.FILE_HEADER_BYTES - CLOSING_BYTES;
    this.mostWaiting = mostWaiting;
  }

  /** Begins the trace at a moment between two rounds. */
  synchronized void open(long time, List<Block> opening) {
    origin = time;
    reached = time;
    add(opening);
  }

  @Override
  public synchronized void accept(Round round) {
    if (finished) {
      return;
    }
    if (round.bytes() > room) {
      reachedLimit = true;
      finish(Format.AT_LIMIT);
      return;
    }
    if (waitingBytes.get() > mostWaiting) {
      lost += round.events();
    } else {
      admitLoss();
      add(round.blocks());
    }
    reached = round.ended();
    if (reached - origin >= length) {
      finish(Format.ON_REQUEST);
    }
  }

  /** Has the trace end by itself with the round in which it gets this long. */
  synchronized void endAfter(long nanos) {
    length = nanos;
  }

  boolean isFinished() {
    return finished;
  }

  /** Ends the trace after its last round, for one of the format's reasons. */
  synchronized void finish(int why) {
    if (!finished) {
      admitLoss();
      add(List.of(Block.of(reached, Format.FINISH, why, 0, 0, null)));
      finished = true;
    }
  }

  boolean reachedLimit() {
    return reachedLimit;
  }

  /**
   * Writes what is waiting, or about {@code mostBytes} of it. False means that no more will come.
   */
  boolean writeTo(OutputStream out, long mostBytes) throws IOException {
    if (!wroteHeader) {
      wroteHeader = true;
      out.write(Block.fileHeader());
    }
    boolean whole = finished;
    for (long written = 0; written < mostBytes; ) {
      Block block = waiting.poll();
      if (block == null) {
        return !whole;
      }
      block.writeTo(out, origin);
      written += block.size();
      waitingBytes.addAndGet(-block.size());
    }
    return true;
  }

  private void admitLoss() {
    if (lost > 0) {
      add(List.of(Block.of(reached, Format.LOST, lost, 0, 0, null)));
      lost = 0;
    }
  }

  private void add(List<Block> blocks) {
    long bytes = Block.bytesOf(blocks);
    room -= bytes;
    waitingBytes.addAndGet(bytes);
    waiting.addAll(blocks);
  }
}
