package gmp.it.programs;

import gmp.testing.Probe;
import java.io.IOException;
import java.nio.channels.Selector;

/** Makes as many selections as its argument says, each of which a wake-up ends. */
public final class Selecting {
  private Selecting() {}

  public static void main(String[] args) throws IOException {
    Probe.assertGoroutine();
    try (Selector selector = Selector.open()) {
      for (int left = Integer.parseInt(args[0]); left > 0; left--) {
        selector.wakeup().select();
      }
    }
  }
}
