package gmp.examples;

import java.io.IOException;
import java.util.concurrent.CountDownLatch;

/**
 * Puts a million threads to sleep. A million OS threads would take the machine down, so it starts a
 * small sample first and goes on only if the operating system did not have to supply them.
 */
public final class MillionThreads {
  private static final int GOAL = 1_000_000;
  private static final int SAMPLE = 1_000;

  private MillionThreads() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    long start = System.nanoTime();
    int count = SAMPLE;
    startSleepers(SAMPLE);
    boolean cheap = OsThreads.count().orElse(SAMPLE) < SAMPLE / 2;
    for (; cheap && count < GOAL && heapHasRoom(); count += SAMPLE) {
      startSleepers(SAMPLE);
    }
    long millis = (System.nanoTime() - start) / 1_000_000;

    System.out.printf(
        "%,d threads asleep after %,d ms, on %s%n", count, millis, OsThreads.describe());
    if (!cheap) {
      System.out.println("stopped there: a million OS threads would endanger this machine");
    } else if (count < GOAL) {
      System.out.println("stopped there: the heap is too small for more");
    }
  }

  private static boolean heapHasRoom() {
    Runtime jvm = Runtime.getRuntime();
    return jvm.totalMemory() - jvm.freeMemory() < jvm.maxMemory() * 3 / 4;
  }

  private static void startSleepers(int count) throws InterruptedException {
    CountDownLatch running = new CountDownLatch(count);
    Runnable sleeper =
        () -> {
          running.countDown();
          try {
            Thread.sleep(3_600_000);
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          }
        };
    for (int i = 0; i < count; i++) {
      Thread thread = new Thread(sleeper, "sleeper");
      thread.setDaemon(true);
      thread.start();
    }
    running.await();
  }
}
