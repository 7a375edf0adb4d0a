package gmp.explore.search;

import gmp.explore.control.Deviation;
import gmp.explore.control.Rules;
import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.zip.CRC32;

/**
 * All that it takes to run a schedule again, and to know that it went the same way. Its text is a
 * version, these numbers and a checksum, in URL-safe Base64.
 *
 * @param failure the signature of the schedule's ending
 * @param trace a digest of its switches
 * @param warm whether other schedules must run first, to fill caches that change its steps
 */
public record Token(Rules rules, List<Deviation> deviations, int failure, int trace, boolean warm) {
  private static final int VERSION = 1;

  /**
   * Reads a token's text.
   *
   * @throws IllegalArgumentException if it is not one, or has been cut short
   */
  public static Token parse(String text) {
    byte[] bytes = Base64.getUrlDecoder().decode(text);
    int length = bytes.length - Short.BYTES;
    if (length < 1
        || bytes[0] != VERSION
        || ByteBuffer.wrap(bytes).getShort(length) != checksum(Arrays.copyOf(bytes, length))) {
      throw new IllegalArgumentException("not a token");
    }
    ByteBuffer in = ByteBuffer.wrap(bytes, 1, length - 1);
    try {
      Rules rules = new Rules(readInt(in), read(in), read(in), read(in), readInt(in));
      int failure = readInt(in);
      int trace = readInt(in);
      boolean warm = read(in) != 0;
      List<Deviation> deviations = new ArrayList<>();
      while (in.hasRemaining()) {
        deviations.add(new Deviation(readInt(in), read(in), readInt(in)));
      }
      return new Token(rules, deviations, failure, trace, warm);
    } catch (BufferUnderflowException e) {
      throw new IllegalArgumentException("not a token", e);
    }
  }

  public Token withWarm(boolean isWarm) {
    return new Token(rules, deviations, failure, trace, isWarm);
  }

  /** The token's text, which is safe in a shell and in a Java string. */
  public String text() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    write(out, VERSION, unsigned(rules.seed()), rules.patience(), rules.livelockSteps());
    write(out, rules.lingerSteps(), rules.leftovers(), failure, trace, warm ? 1 : 0);
    for (Deviation deviation : deviations) {
      write(out, deviation.thread(), deviation.step(), deviation.choice());
    }
    short checksum = checksum(out.toByteArray());
    out.write(checksum >> 8);
    out.write(checksum);
    return Base64.getUrlEncoder().withoutPadding().encodeToString(out.toByteArray());
  }

  private static long unsigned(int value) {
    return Integer.toUnsignedLong(value);
  }

  private static short checksum(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes);
    return (short) crc.getValue();
  }

  /** Writes each number seven bits at a time, with the eighth set on all bytes but the last. */
  private static void write(ByteArrayOutputStream out, long... numbers) {
    for (long number : numbers) {
      long rest = number;
      for (; rest >>> 7 != 0; rest >>>= 7) {
        out.write((int) rest | 0x80);
      }
      out.write((int) rest);
    }
  }

  private static int readInt(ByteBuffer in) {
    return (int) read(in);
  }

  private static long read(ByteBuffer in) {
    long number = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = in.get();
      number |= (next & 0x7fL) << shift;
      if (next >= 0) {
        return number;
      }
    }
  }
}
