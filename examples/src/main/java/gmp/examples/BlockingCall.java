package gmp.examples;

import java.io.IOException;
import java.io.InputStream;

/** The main thread blocks in a read from a pipe, while a worker has computing to do. */
public final class BlockingCall {
  private BlockingCall() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    Process child = new ProcessBuilder("sleep", "0.4").start();
    Timeline timeline = new Timeline(600);
    Timeline.Row reading = timeline.row("reader");
    Timeline.Row working = timeline.row("worker");
    Thread worker = new Thread(() -> work(working));
    worker.start();

    int blockedAt = timeline.now();
    try (InputStream pipe = child.getInputStream()) {
      if (pipe.read() != -1) {
        throw new IOException("sleep printed something");
      }
    }
    reading.markWaitingSince(blockedAt);

    worker.join();
    System.out.println(reading);
    System.out.println(working);
  }

  private static void work(Timeline.Row row) {
    while (row.markRunning()) {
      Primes.countBelow(2_000);
    }
  }
}
