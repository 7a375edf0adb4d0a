package gmp.it.programs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import gmp.testing.Probe;
import gmp.testing.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;

/** Prints how many OS threads there are while 100 threads that have each called C are parked. */
public final class NativeCallers {
  private NativeCallers() {}

  public static void main(String[] args) throws InterruptedException {
    assertEquals(2, Natives.twice(1));
    Semaphore called = new Semaphore(0);
    CountDownLatch gate = new CountDownLatch(1);
    List<Task> callers = new ArrayList<>();
    while (callers.size() < 100) {
      callers.add(
          Task.start(
              () -> {
                assertNotEquals(0, Natives.osThread());
                called.release();
                gate.await();
              }));
      called.acquire();
    }
    System.out.println("osThreads=" + Probe.osThreads());
    gate.countDown();
    Task.joinAll(callers);
  }
}
