package gmp.agent.diagnostics.trace;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * A run of encoded events in order of time: one block of the file. One thread uses it at a time.
 */
public final class Block {
  /** An event's type, time, shape, numbers and text length, at their longest. */
  private static final int MOST_EVENT_BYTES = 80;

  private final byte[] bytes;
  private int size = Format.BLOCK_HEADER_BYTES;
  private int events;
  private long firstTime;
  private long lastTime;

  /** An empty block that can grow to {@code capacity} bytes. */
  public Block(int capacity) {
    bytes = new byte[capacity];
  }

  /** What a file begins with. */
  public static byte[] fileHeader() {
    return ByteBuffer.allocate(Format.FILE_HEADER_BYTES)
        .put(Format.MAGIC.getBytes(StandardCharsets.US_ASCII))
        .putInt(Format.VERSION)
        .array();
  }

  /** Whether there is room for an event with this text. */
  public boolean fits(byte @Nullable [] text) {
    return size + MOST_EVENT_BYTES + (text == null ? 0 : text.length) <= bytes.length;
  }

  /** Adds an event that {@link #fits}. If this throws, the block is as it was. */
  public void add(
      long time, int type, long a, long b, long c, long d, long e, byte @Nullable [] text) {
    long delta = events == 0 ? 0 : Math.max(0, time - lastTime);
    int count = e != 0 ? 5 : d != 0 ? 4 : c != 0 ? 3 : b != 0 ? 2 : 1;
    int at = put(size, type);
    at = put(at, delta);
    at = put(at, 2L * count + (text == null ? 0 : 1));
    at = put(at, a);
    at = count > 1 ? put(at, b) : at;
    at = count > 2 ? put(at, c) : at;
    at = count > 3 ? put(at, d) : at;
    at = count > 4 ? put(at, e) : at;
    if (text != null) {
      at = put(at, text.length);
      System.arraycopy(text, 0, bytes, at, text.length);
      at += text.length;
    }
    if (events++ == 0) {
      firstTime = time;
      lastTime = time;
    }
    lastTime += delta;
    size = at;
  }

  /** Fills in the header, and writes the block in one piece. */
  public void writeTo(OutputStream out) throws IOException {
    ByteBuffer header = ByteBuffer.wrap(bytes);
    header.putLong(Long.BYTES, firstTime);
    CRC32 checksum = new CRC32();
    checksum.update(bytes, Long.BYTES, size - Long.BYTES);
    header.putInt(size - Format.BLOCK_HEADER_BYTES).putInt((int) checksum.getValue());
    out.write(bytes, 0, size);
  }

  int size() {
    return size;
  }

  int events() {
    return events;
  }

  void clear() {
    size = Format.BLOCK_HEADER_BYTES;
    events = 0;
  }

  private int put(int from, long value) {
    return putVarint(bytes, from, value);
  }

  /** Writes seven bits a byte, the lowest first, and returns where the next number goes. */
  public static int putVarint(byte[] bytes, int from, long value) {
    int at = from;
    long rest = value;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      bytes[at++] = (byte) (rest | 0x80);
    }
    bytes[at] = (byte) rest;
    return at + 1;
  }
}
