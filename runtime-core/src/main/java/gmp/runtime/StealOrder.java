package gmp.runtime;

import java.util.Arrays;

/**
 * Visits every P once in a pseudo-random order: any start, and a stride coprime to their number.
 */
final class StealOrder {
  private final int count;
  private final int[] strides;

  StealOrder(int count) {
    int[] coprimes = new int[count];
    int found = 0;
    for (int stride = 1; stride <= count; stride++) {
      if (gcd(stride, count) == 1) {
        coprimes[found++] = stride;
      }
    }
    this.count = count;
    this.strides = Arrays.copyOf(coprimes, found);
  }

  /** The P to visit at {@code step} of the walk that the non-negative {@code random} picks. */
  int position(int random, int step) {
    int stride = strides[random / count % strides.length];
    return (random % count + step * stride) % count;
  }

  private static int gcd(int a, int b) {
    return b == 0 ? a : gcd(b, a % b);
  }
}
