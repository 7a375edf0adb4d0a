package gmp.it.observe;

import gmp.testing.Probe;
import gmp.testing.Task;
import java.util.concurrent.locks.ReentrantLock;

/** Parks some threads, and then keeps its P for good. It wants one P and no preemption. */
public final class Stuck {
  static final String HOSTILE_NAME = "a\"\ngoroutine 99 [forged]:\033[2J";

  private static volatile boolean spinning = true;

  private Stuck() {}

  public static void main(String[] args) throws Exception {
    Probe.assertGoroutine();
    ReentrantLock lock = new ReentrantLock();
    lock.lock();
    for (String name : new String[] {"waiter-1", "waiter-2", HOSTILE_NAME}) {
      Thread waiter = new Thread(lock::lock, name);
      waiter.start();
      Task.until(() -> lock.hasQueuedThread(waiter) && waiter.getState() == Thread.State.WAITING);
    }
    System.out.println("stuck");
    spin();
  }

  private static void spin() {
    while (spinning) {
      Thread.onSpinWait();
    }
  }
}
