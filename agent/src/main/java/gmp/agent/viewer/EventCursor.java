package gmp.agent.viewer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;

/** Steps through the events of one block. They describe their own shape, so any can be skipped. */
final class EventCursor implements Comparable<EventCursor> {
  private static final int NUMBERS_KEPT = 5;

  /** The block's place in the file, which breaks ties in time. */
  private final int order;

  private final ByteBuffer bytes;
  private final long[] numbers = new long[NUMBERS_KEPT];
  private int count;
  private int textStart;
  private int textLength;

  long type;
  long time;

  EventCursor(int order, long time, ByteBuffer bytes) {
    this.order = order;
    this.time = time;
    this.bytes = bytes;
  }

  /** Moves to the next event, if there is one. */
  boolean advance() throws BadTrace {
    if (!bytes.hasRemaining()) {
      return false;
    }
    type = varint();
    time += varint();
    long shape = varint();
    count = 0;
    for (long left = shape >>> 1; left > 0; left--) {
      long number = varint();
      if (count < NUMBERS_KEPT) {
        numbers[count++] = number;
      }
    }
    long length = (shape & 1) == 0 ? 0 : varint();
    if (time < 0 || length > bytes.remaining()) {
      throw malformed();
    }
    textStart = bytes.position();
    textLength = (int) length;
    bytes.position(textStart + textLength);
    return true;
  }

  /** One of the event's numbers. Those that the writer left out are zero. */
  long number(int index) {
    return index < count ? numbers[index] : 0;
  }

  /** A number that names or counts something of which there are fewer than {@code bound}. */
  int below(int bound, int index) throws BadTrace {
    if (number(index) >= bound) {
      throw malformed();
    }
    return (int) number(index);
  }

  String text() {
    return new String(bytes.array(), bytes.arrayOffset() + textStart, textLength, UTF_8);
  }

  /** The text as exactly {@code count} parts: its first lines, and then the rest. */
  String[] lines(int count) {
    String[] parts = (text() + "\n".repeat(count)).split("\n", count);
    parts[count - 1] = parts[count - 1].strip();
    return parts;
  }

  @Override
  public int compareTo(EventCursor other) {
    return time != other.time ? Long.compare(time, other.time) : order - other.order;
  }

  private long varint() throws BadTrace {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE - 1 && bytes.hasRemaining(); shift += 7) {
      byte next = bytes.get();
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
    throw malformed();
  }

  private BadTrace malformed() {
    return new BadTrace("has a malformed event in block " + (order + 1));
  }
}
