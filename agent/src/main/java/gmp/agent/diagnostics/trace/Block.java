package gmp.agent.diagnostics.trace;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * A run of encoded events in order of time: one block of the file. One thread fills it at a time.
 */
public final class Block {
  /** An event's type, time, shape, numbers and text length, at their longest. */
  private static final int MOST_EVENT_BYTES = 80;

  private final byte[] bytes;
  private int size;
  private int events;
  private long firstTime;
  private long lastTime;

  /** An empty block that can grow to {@code capacity} bytes. */
  public Block(int capacity) {
    bytes = new byte[capacity];
  }

  /** A block of one event. */
  static Block of(long time, int type, long a, long b, long c, byte @Nullable [] text) {
    Block block = new Block(MOST_EVENT_BYTES + (text == null ? 0 : text.length));
    block.add(time, type, a, b, c, 0, 0, text);
    return block;
  }

  /** What the blocks take in a file. */
  static long bytesOf(List<Block> blocks) {
    long bytes = 0;
    for (Block block : blocks) {
      bytes += block.size();
    }
    return bytes;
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

  /** Writes the block for a trace that begins at {@code origin}. */
  public void writeTo(OutputStream out, long origin) throws IOException {
    ByteBuffer header = ByteBuffer.allocate(Format.BLOCK_HEADER_BYTES);
    header.putLong(Long.BYTES, Math.max(0, firstTime - origin));
    CRC32 checksum = new CRC32();
    checksum.update(header.array(), Long.BYTES, Long.BYTES);
    checksum.update(bytes, 0, size);
    out.write(header.putInt(size).putInt((int) checksum.getValue()).array());
    out.write(bytes, 0, size);
  }

  /** The same events in no more memory than they need. */
  Block copy() {
    Block copy = new Block(size);
    System.arraycopy(bytes, 0, copy.bytes, 0, size);
    copy.size = size;
    copy.events = events;
    copy.firstTime = firstTime;
    copy.lastTime = lastTime;
    return copy;
  }

  /** What it takes in a file. */
  int size() {
    return Format.BLOCK_HEADER_BYTES + size;
  }

  int events() {
    return events;
  }

  void clear() {
    size = 0;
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
