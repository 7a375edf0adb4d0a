package gmp.it.faults;

import gmp.testing.Probe;
import gmp.testing.Task;
import java.util.concurrent.CountDownLatch;

/** Asks for the stacks of threads that have nothing left to do but take their own monitors. */
final class LastBreath {
  private LastBreath() {}

  public static void main(String[] args) throws Exception {
    Probe.assertGoroutine();
    for (int i = 0; i < 5; i++) {
      CountDownLatch held = new CountDownLatch(1);
      Task ending = Task.start(held::await);
      synchronized (ending.thread()) {
        held.countDown();
        Thread.sleep(30);
        StackTraceElement[] unused = ending.thread().getStackTrace();
      }
      ending.join();
    }
    System.out.println("afterwards=played");
  }
}
