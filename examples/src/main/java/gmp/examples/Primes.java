package gmp.examples;

/** Something to keep a core busy. */
final class Primes {
  private Primes() {}

  static int countBelow(int limit) {
    int count = 0;
    for (int n = 2; n < limit; n++) {
      if (isPrime(n)) {
        count++;
      }
    }
    return count;
  }

  private static boolean isPrime(int n) {
    for (int divisor = 2; divisor * divisor <= n; divisor++) {
      if (n % divisor == 0) {
        return false;
      }
    }
    return true;
  }
}
