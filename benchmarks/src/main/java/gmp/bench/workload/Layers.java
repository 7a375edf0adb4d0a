package gmp.bench.workload;

/**
 * Threads encode records through layers of tiny methods, as a serializer does. The JIT compiler
 * would fold the layers away. An operation is a record of 32 numbers.
 */
public final class Layers extends Repeated {
  private static final int FIELDS = 32;

  private interface Bytes {
    void add(int value);
  }

  private static final class Page implements Bytes {
    final byte[] content = new byte[1_024];
    int position;
    long total;

    @Override
    public void add(int value) {
      content[position++ & (content.length - 1)] = (byte) value;
      total += value;
    }
  }

  private record Framing(Bytes inner) implements Bytes {
    @Override
    public void add(int value) {
      inner.add(value);
    }
  }

  private record Unsigned(Bytes inner) implements Bytes {
    @Override
    public void add(int value) {
      inner.add(value & 0xff);
    }
  }

  private record Encoder(Bytes bytes) {
    void addShort(int value) {
      bytes.add(value >> 8);
      bytes.add(value);
    }

    void addInt(int value) {
      addShort(value >> 16);
      addShort(value);
    }

    void addRecord() {
      for (int field = 0; field < FIELDS; field++) {
        addInt(field * 0x01010101);
      }
    }
  }

  @Override
  Lap lap(int size, int repeats) throws InterruptedException {
    long nanos =
        Team.time(
            size,
            index -> {
              Page page = new Page();
              Encoder encoder = new Encoder(new Framing(new Unsigned(page)));
              for (int i = 0; i < repeats; i++) {
                encoder.addRecord();
              }
              check(page.total == 2L * FIELDS * (FIELDS - 1) * repeats, "a byte was lost");
            });
    return new Lap((long) size * repeats, nanos);
  }
}
