package gmp.examples;

import gmp.Chan;
import gmp.Gmp;

/** A chain of goroutines, one for each prime, of which each drops that prime's multiples. */
public final class PrimeSieve {
  private static final int LIMIT = 10_000;

  private PrimeSieve() {}

  public static void main(String[] args) {
    long start = System.nanoTime();
    Chan<Integer> candidates = countUpToLimit();
    int found = 0;
    int largest = 0;
    for (Integer prime = candidates.receive(); prime != null; prime = candidates.receive()) {
      found++;
      largest = prime;
      candidates = withoutMultiples(candidates, prime);
    }
    long millis = (System.nanoTime() - start) / 1_000_000;

    if (found != Primes.countBelow(LIMIT)) {
      throw new IllegalStateException("a number was lost or passed a filter that it should not");
    }
    System.out.printf("%d primes, up to %d, in %d ms%n", found, largest, millis);
  }

  private static Chan<Integer> countUpToLimit() {
    Chan<Integer> out = new Chan<>();
    Gmp.go(
        () -> {
          for (int n = 2; n < LIMIT; n++) {
            out.send(n);
          }
          out.close();
        });
    return out;
  }

  private static Chan<Integer> withoutMultiples(Chan<Integer> in, int prime) {
    Chan<Integer> out = new Chan<>();
    Gmp.go(
        () -> {
          for (int n : in) {
            if (n % prime != 0) {
              out.send(n);
            }
          }
          out.close();
        });
    return out;
  }
}
