package gmp.agent.diagnostics.trace;

import gmp.agent.diagnostics.incident.Mailbox;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The events that have yet to be written: a buffer for each P, and a few for threads without one.
 *
 * <p>Sysmon can take a P from an M at any moment, so having the P is not enough to own its buffer.
 * A thread claims one by CAS for the length of one event, and tries the next if that fails. Which
 * buffer an event is in means nothing, since the reader merges them by time.
 */
final class Buffers {
  /** The place of a thread that has no P. */
  static final int NO_P = -1;

  private static final int SPARES = 4;
  private static final int MOST_FOR_PS = 128;
  private static final int BLOCK_BYTES = 64 * 1024;

  /** If the session's thread is held up, events are lost once 32 MB are waiting. */
  private static final int MOST_WAITING = 512;

  private static final AtomicIntegerFieldUpdater<Slot> BUSY =
      AtomicIntegerFieldUpdater.newUpdater(Slot.class, "busy");

  private final Slot[] slots;
  private final int forPs;
  private final long origin = System.nanoTime();
  private final Mailbox<Block> full = new Mailbox<>(MOST_WAITING);
  private final AtomicLong lost = new AtomicLong();
  private volatile boolean closed;

  Buffers(int procs) {
    forPs = Math.min(procs, MOST_FOR_PS);
    slots = new Slot[forPs + SPARES];
    for (int i = 0; i < slots.length; i++) {
      slots[i] = new Slot();
    }
  }

  /** Nanoseconds since the trace began. */
  long now() {
    return System.nanoTime() - origin;
  }

  /** Records an event at this moment. The text is at most half a block. */
  void record(int p, int type, long a, long b, long c, long d, long e, byte @Nullable [] text) {
    if (closed) {
      return;
    }
    int index = p == NO_P ? forPs : p < forPs ? p : p % forPs;
    while (!BUSY.compareAndSet(slots[index], 0, 1)) {
      index = (index + 1) % slots.length;
    }
    Slot slot = slots[index];
    try {
      if (!slot.block.fits(text)) {
        Block fresh = new Block(BLOCK_BYTES);
        submit(slot.block);
        slot.block = fresh;
      }
      slot.block.add(now(), type, a, b, c, d, e, text);
    } catch (OutOfMemoryError | StackOverflowError noRoom) {
      lost.incrementAndGet();
    } finally {
      BUSY.lazySet(slot, 0);
    }
  }

  /** Takes every event recorded before this call. For one thread at a time. */
  List<Block> collect() {
    List<Block> blocks = new ArrayList<>();
    takeFull(blocks);
    for (Slot slot : slots) {
      while (!BUSY.compareAndSet(slot, 0, 1)) {
        Thread.yield();
      }
      try {
        if (slot.block.events() > 0) {
          submit(slot.block.copy());
          slot.block.clear();
        }
      } finally {
        BUSY.lazySet(slot, 0);
      }
    }
    takeFull(blocks);
    return blocks;
  }

  /** The number of events lost since the last call. */
  long takeLost() {
    return lost.getAndSet(0);
  }

  /** Later events are ignored. */
  void close() {
    closed = true;
  }

  private void submit(Block block) {
    if (!full.post(block)) {
      lost.addAndGet(block.events());
    }
  }

  private void takeFull(List<Block> blocks) {
    for (Block block = full.take(); block != null; block = full.take()) {
      blocks.add(block);
    }
  }

  /** Padded, so that two Ps' flags do not share a cache line. */
  static final class Slot {
    volatile int busy;

    /** Belongs to whoever has set {@link #busy}. */
    Block block = new Block(BLOCK_BYTES);

    @SuppressWarnings("MultiVariableDeclaration")
    long p1, p2, p3, p4, p5, p6, p7, p8;
  }
}
