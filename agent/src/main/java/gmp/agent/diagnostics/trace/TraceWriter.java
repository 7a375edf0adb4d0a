package gmp.agent.diagnostics.trace;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/**
 * Moves events from the buffers to the file, a round at a time. A round holds everything up to its
 * start, so a file that ends after a whole round has no gaps.
 */
final class TraceWriter {
  private static final int CLOSING_BYTES = 256;

  private final Buffers buffers;
  private final OutputStream out;
  private long room;
  private long reached;

  TraceWriter(Buffers buffers, OutputStream out, long limit) throws IOException {
    this.buffers = buffers;
    this.out = out;
    room = limit - Format.FILE_HEADER_BYTES - CLOSING_BYTES;
    out.write(Block.fileHeader());
  }

  /** Writes a round. False means that it would pass the limit, and the trace ends before it. */
  boolean round(boolean last) throws IOException {
    long now = buffers.now();
    List<Block> blocks = buffers.collect();
    long lost = buffers.takeLost();
    Block closing = new Block(CLOSING_BYTES);
    if (lost > 0) {
      closing.add(now, Format.LOST, lost, 0, 0, 0, 0, null);
    }
    closing.add(now, last ? Format.FINISH : Format.TICK, Format.AT_EXIT, 0, 0, 0, 0, null);
    room -= closing.size();
    for (Block block : blocks) {
      room -= block.size();
    }
    if (room < 0) {
      Block end = new Block(CLOSING_BYTES);
      end.add(reached, Format.FINISH, Format.AT_LIMIT, 0, 0, 0, 0, null);
      end.writeTo(out);
      return false;
    }
    for (Block block : blocks) {
      block.writeTo(out);
    }
    closing.writeTo(out);
    buffers.recycle(blocks);
    reached = now;
    return true;
  }
}
