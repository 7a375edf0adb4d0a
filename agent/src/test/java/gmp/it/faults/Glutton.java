package gmp.it.faults;

import static org.junit.jupiter.api.Assertions.assertEquals;

import gmp.testing.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** The commonest way to fill a heap: threads are started, and wait, until there is no more room. */
final class Glutton {
  private static final List<byte[]> FOOD = new ArrayList<>();
  private static volatile boolean released;

  private Glutton() {}

  public static void main(String[] args) throws Exception {
    Task.start(Glutton::startUntilFull).join();
    Stage.playAll();
    System.out.println("afterwards=played");
  }

  private static void startUntilFull() throws InterruptedException {
    Thread[] threads = new Thread[100_000];
    AtomicInteger ended = new AtomicInteger();
    Runnable body =
        () -> {
          while (!released) {
            LockSupport.parkNanos(3_600_000_000_000L);
          }
          ended.incrementAndGet();
        };
    int started = 0;
    try {
      while (true) {
        FOOD.add(new byte[32 << 10]);
        threads[started] = new Thread(body);
        threads[started].start();
        started++;
      }
    } catch (OutOfMemoryError full) {
      FOOD.clear();
    }
    released = true;
    for (int i = 0; i < started; i++) {
      LockSupport.unpark(threads[i]);
      threads[i].join();
    }
    assertEquals(started, ended.get());
  }
}
