package gmp.examples;

/** The main thread tries to tick every 10 ms for as long as another spins in a call-free loop. */
public final class Ticker {
  private static volatile long steps;

  private Ticker() {}

  public static void main(String[] args) throws InterruptedException {
    Thread spinner = new Thread(Ticker::spin);
    long start = System.nanoTime();
    long last = start;
    long longestGap = 0;
    int ticks = 0;
    spinner.start();
    do {
      Thread.sleep(10);
      long now = System.nanoTime();
      longestGap = Math.max(longestGap, now - last);
      last = now;
      ticks++;
    } while (steps == 0);
    System.out.printf(
        "ticks in %d ms: %d; longest gap: %d ms%n",
        (last - start) / 1_000_000, ticks, longestGap / 1_000_000);
  }

  /**
   * Steps a 28-bit random number generator through its whole period, which takes under a second.
   */
  private static void spin() {
    long count = 0;
    int state = 0;
    do {
      state = (state * 1_664_525 + 1_013_904_223) & 0x0FFF_FFFF;
      count++;
    } while (state != 0);
    steps = count;
  }
}
