package gmp.explore.control;

/** Seeded random numbers. The JDK's generators are rewritten, and would take steps. */
public final class Mixer {
  private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

  private long state;

  public Mixer(long seed) {
    state = mix(seed);
  }

  /** Spreads each bit of {@code value} over the whole result. */
  public static long mix(long value) {
    long bits = (value + GOLDEN_RATIO) * 0xd6e8feb86659fd93L;
    bits = (bits ^ (bits >>> 32)) * 0xd6e8feb86659fd93L;
    bits = (bits ^ (bits >>> 32)) * 0xd6e8feb86659fd93L;
    return bits ^ (bits >>> 32);
  }

  public long nextLong() {
    state += GOLDEN_RATIO;
    return mix(state);
  }

  /** A number from 0 up to, but not including, {@code bound}. */
  public int below(int bound) {
    return (int) ((nextLong() >>> 1) % bound);
  }

  /** A number from 0 up to, but not including, 1. */
  public double fraction() {
    return (nextLong() >>> 11) * 0x1p-53;
  }
}
