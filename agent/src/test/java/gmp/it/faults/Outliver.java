package gmp.it.faults;

import gmp.testing.Probe;

/** {@code Outliver SHORTAGE}: main returns during a shortage, and another thread has work left. */
final class Outliver {
  private Outliver() {}

  public static void main(String[] args) throws Exception {
    Probe.assertGoroutine();
    Shortage shortage = Shortage.valueOf(args[0]);
    Thread main = Thread.currentThread();
    Thread survivor =
        new Thread(
            () -> {
              try {
                main.join();
                // Time for a JVM that has lost count of this thread to exit.
                Thread.sleep(300);
                shortage.end();
                System.out.println("survivor=finished");
              } catch (Exception e) {
                throw new AssertionError(e);
              }
            });
    survivor.start();
    while (survivor.getState() != Thread.State.WAITING) {
      Thread.sleep(1);
    }
    shortage.begin();
  }
}
