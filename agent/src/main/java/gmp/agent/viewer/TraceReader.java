package gmp.agent.viewer;

import static java.nio.charset.StandardCharsets.US_ASCII;

import gmp.agent.diagnostics.trace.Format;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.PriorityQueue;
import java.util.zip.CRC32;

/** A trace's whole blocks, and their events merged into the order of time. */
final class TraceReader {
  /** Hears each event. The cursor is valid only during the call. */
  interface Visitor {
    void visit(EventCursor event) throws IOException;
  }

  private final List<EventCursor> blocks = new ArrayList<>();
  private boolean damaged;

  TraceReader(Path file) throws IOException {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file), 1 << 16)) {
      checkHeader(in.readNBytes(Format.FILE_HEADER_BYTES));
      while (readBlock(in)) {
        // Until the end of the file, or of its sound part.
      }
    }
  }

  /** Whether reading stopped at a block that is all there but fails its checksum. */
  boolean isDamaged() {
    return damaged;
  }

  /** Visits every event, once. */
  void replay(Visitor visitor) throws IOException {
    Collections.sort(blocks);
    PriorityQueue<EventCursor> open = new PriorityQueue<>();
    int unopened = 0;
    while (unopened < blocks.size() || !open.isEmpty()) {
      boolean opens =
          unopened < blocks.size()
              && (open.isEmpty() || blocks.get(unopened).compareTo(open.element()) < 0);
      EventCursor cursor = opens ? blocks.get(unopened++) : open.remove();
      if (!opens) {
        visitor.visit(cursor);
      }
      if (cursor.advance()) {
        open.add(cursor);
      }
    }
  }

  private static void checkHeader(byte[] header) throws BadTrace {
    if (header.length == 0) {
      throw new BadTrace("is empty");
    }
    if (header.length < Format.FILE_HEADER_BYTES
        || !new String(header, US_ASCII).startsWith(Format.MAGIC)) {
      throw new BadTrace("is not a gmp trace");
    }
    long version = Integer.toUnsignedLong(ByteBuffer.wrap(header).getInt(Format.MAGIC.length()));
    if (version != Format.VERSION) {
      throw new BadTrace(
          "is a version %d trace, and this gmp reads version %d; use the gmp that recorded it"
              .formatted(version, Format.VERSION));
    }
  }

  private boolean readBlock(InputStream in) throws IOException {
    ByteBuffer header = ByteBuffer.wrap(in.readNBytes(Format.BLOCK_HEADER_BYTES));
    if (header.remaining() < Format.BLOCK_HEADER_BYTES) {
      return false;
    }
    int length = header.getInt();
    int expected = header.getInt();
    byte[] events = in.readNBytes(Math.max(length, 0));
    if (events.length < length) {
      return false;
    }
    CRC32 checksum = new CRC32();
    checksum.update(header.array(), header.position(), header.remaining());
    checksum.update(events);
    damaged = (int) checksum.getValue() != expected;
    if (!damaged) {
      blocks.add(new EventCursor(blocks.size(), header.getLong(), ByteBuffer.wrap(events)));
    }
    return !damaged;
  }
}
