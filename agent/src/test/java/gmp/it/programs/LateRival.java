package gmp.it.programs;

import gmp.testing.Probe;
import gmp.testing.Task;

/** Needs its first preemption only after its loop has been compiled without a check. */
public final class LateRival {
  private static volatile long turns;
  private static volatile boolean over;

  private LateRival() {}

  public static void main(String[] args) throws Exception {
    Probe.assertGoroutine();
    Task.start(body -> new Thread(body, "referee"), LateRival::startRival);
    for (long turn = 0; !over; turn++) {
      turns = turn;
    }
    System.out.println("rivalRan=true");
  }

  private static void startRival() throws Exception {
    Task.until(() -> turns > 10_000_000);
    Task.start(() -> over = true);
  }
}
