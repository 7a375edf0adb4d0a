package gmp.agent.diagnostics.trace;

import java.util.List;

/**
 * Every event between two moments, and a few after. Nothing in it changes, so sinks can share it.
 *
 * @param blocks the last of which is a {@code Tick}
 */
record Round(long began, long ended, List<Block> blocks) {
  /** Takes the events that have been recorded since the round that ended at {@code began}. */
  static Round collect(Buffers buffers, long began) {
    long now = buffers.now();
    List<Block> blocks = buffers.collect();
    long lost = buffers.takeLost();
    if (lost > 0) {
      blocks.add(Block.of(now, Format.LOST, lost, 0, 0, null));
    }
    blocks.add(Block.of(now, Format.TICK, 0, 0, 0, null));
    return new Round(began, now, blocks);
  }

  long bytes() {
    return Block.bytesOf(blocks);
  }

  long events() {
    long events = 0;
    for (Block block : blocks) {
      events += block.events();
    }
    return events;
  }
}
